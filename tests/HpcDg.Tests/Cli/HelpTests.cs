using System.CommandLine;
using System.CommandLine.Parsing;
using HpcDg.Cli.Commands;
using HpcDg.Parallel;
using Command = System.CommandLine.Command;

namespace HpcDg.Tests.Cli;

public class HelpTests
{
    static readonly RootCommand Root = CommandLine.Tree(new SingleRank());

    static IEnumerable<(string[] Words, Command Command)> Walk(Command command, string[] words) =>
        command.Subcommands.SelectMany(child => Walk(child, [.. words, child.Name])).Prepend((words, command));

    [Fact]
    public void Every_command_is_described_and_has_an_example() => Assert.All(Walk(Root, []), entry =>
    {
        string name = string.Join(' ', entry.Words);
        Assert.True(Examples.For(entry.Words).Contains($"hpcdg {name}"), $"Add an example of '{name}' to Examples.All, in src/HpcDg.Cli/Commands.");
        Assert.All<Symbol>([entry.Command, .. entry.Command.Options, .. entry.Command.Arguments], symbol => Assert.NotEmpty(symbol.Description));
    });

    [Fact]
    public void Every_example_parses_as_its_command() => Assert.All(Examples.All, example =>
    {
        // The parser's own splitter knows only double quotes, and no redirection.
        string typed = $"{example.Command} {example.Arguments}".Split('>')[0].Replace('\'', '"');
        ParseResult line = Root.Parse([.. CommandLineParser.SplitCommandLine(typed)]);
        Assert.Empty(line.Errors);
        Assert.Equal(example.Command.Split(' ')[^1], line.CommandResult.Command.Name);
        Assert.Empty(line.CommandResult.Command.Subcommands);
        Assert.All(line.Tokens.Where(token => token.Value.StartsWith("cases/", StringComparison.Ordinal)), file =>
            Assert.True(File.Exists(Support.Repository.File(file.Value)), file.Value));
    });
}
