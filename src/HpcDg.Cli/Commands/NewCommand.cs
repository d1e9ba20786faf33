using System.CommandLine;
using HpcDg.Cli.Templates;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Text;

namespace HpcDg.Cli.Commands;

internal static class NewCommand
{
    static string List => string.Join('\n', Template.All.Select(template => $"  {template.Name,-11}{template.Shows}"));

    public static Command Create(Communicator ranks)
    {
        var name = new Argument<string?>("TEMPLATE") { Description = $"One of:\n{List}", Arity = ArgumentArity.ZeroOrOne };
        Option<string?> file = PathArguments.Optional("--out", "FILE", "The case file to write. Default: TEMPLATE.toml.");
        var command = new Command("new", "Write a commented case to start from, which runs as it stands.") { name, file };
        command.SetAction(line =>
        {
            Template template = Find(line.GetValue(name));
            string path = line.GetValue(file) ?? $"{template.Name}.toml";
            ranks.Together(ranks.IsRoot ? () => template.Write(path) : () => { });
            line.InvocationConfiguration.Output.WriteLine($"Wrote {path}: {template.Shows}.\n{NextSteps.ForCase(path)}");
        });
        return command;
    }

    static Template Find(string? name) =>
        Array.Find(Template.All, template => template.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{(name is null ? "Name a template" : $"There is no template {Excerpt.Of(name)}. Name one")}, as in '{Invocation.Of("new", "tide")}':\n{List}");
}
