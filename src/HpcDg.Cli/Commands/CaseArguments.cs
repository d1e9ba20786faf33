using System.CommandLine;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

/// <summary>How a command is given its case: a file, and changes to it.</summary>
internal sealed class CaseArguments
{
    public Argument<string> File { get; } = PathArguments.Required("CASE", "The case file, in TOML.");

    public Option<string[]> Overrides { get; } = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Change one key of the case, as in --set space.order=3. May be repeated.",
    };

    public string Path(ParseResult line)
    {
        string file = line.GetRequiredValue(File);
        return WrongFile.Advice(file) is { } advice ? throw new InputException(new(file), advice) : file;
    }

    /// <summary>Collective.</summary>
    public Case Read(ParseResult line, Communicator ranks) =>
        ranks.Together(() => CaseReader.Read(Path(line), line.GetValue(Overrides) ?? []));
}
