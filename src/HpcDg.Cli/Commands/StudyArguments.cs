using System.CommandLine;
using HpcDg.Cli.Studies;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

/// <summary>What every study takes: a case, changes to it, and a folder.</summary>
internal sealed class StudyArguments
{
    readonly CaseArguments input = new();
    readonly Option<string?> folder = PathArguments.Optional("--out", "DIR", "The folder for results. Default: out/<case>-<study>.");
    readonly Option<bool> overwrite =
        new("--overwrite") { Description = "Replace another study's results in DIR.", Arity = ArgumentArity.Zero };
    readonly StudyOption[] own;

    public StudyArguments(string name, string description, params StudyOption[] own)
    {
        Command = new(name, description) { input.File, folder, input.Overrides, overwrite };
        foreach (StudyOption option in this.own = own) Command.Add(option.Option);
    }

    public Command Command { get; }

    /// <summary>Collective.</summary>
    public (CaseVariants Cases, StudyRequest Request) Read(ParseResult line, Communicator ranks)
    {
        string file = input.Path(line);
        var cases = new CaseVariants(file, line.GetValue(input.Overrides) ?? [], ranks);
        IEnumerable<string> options =
            own.Where(option => option.IsIn(line)).Select(option => $" {option.Option.Name} {line.GetValue(option.Option)}");
        string into = line.GetValue(folder) ?? Path.Combine("out", $"{Path.GetFileNameWithoutExtension(file)}-{Command.Name}");
        return (cases, new(into, $"# study {Command.Name}{string.Concat(options)}\n{cases.Given.Text}", line.GetValue(overwrite)));
    }
}
