using System.CommandLine;
using HpcDg.Cli;
using HpcDg.Cli.Commands;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Manual;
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
        ParseResult line = Root.Parse(Transcript.Words($"{example.Command} {example.Arguments}".Split('>')[0]));
        Assert.Empty(line.Errors);
        Assert.Equal(example.Command.Split(' ')[^1], line.CommandResult.Command.Name);
        Assert.Empty(line.CommandResult.Command.Subcommands);
        Assert.All(line.Tokens.Where(token => token.Value.StartsWith("cases/", StringComparison.Ordinal)), file =>
            Assert.True(File.Exists(Support.Repository.File(file.Value)), file.Value));
    });

    [Fact]
    public void A_command_that_is_offered_gives_its_words_back_through_a_shell()
    {
        string[] words = ["run", "the bay's $HOME; `x` *.toml", "baía", ""];
        Assert.Equal(words, Transcript.Words(Invocation.Of(words))[1..]);
    }

    [Theory]
    [InlineData("bay.toml", "hpcdg run bay.toml")]
    [InlineData("run", "Give CASE.")]
    [InlineData("run bay.toml space.order=3", "--set space.order=3")]
    [InlineData("convergence bay.toml", "'study convergence'")]
    [InlineData("study convergence bay.toml --orders 1 2", "A list takes commas")]
    [InlineData("run fort.14", "hpcdg new tide")]
    [InlineData("run inlet/fort.15", "hpcdg import adcirc inlet --out")]
    [InlineData("check saprc99.def", "hpcdg new chemistry")]
    public void A_slip_is_told_what_to_type(string typed, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => CommandLine.Execute(typed.Split(' '), new SingleRank())).Message);
}
