using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

/// <summary>The tree of commands. Every rank parses and executes the same line, and only the root is heard.</summary>
internal static class CommandLine
{
    const string Examples = """
        Examples:
          scripts/hpcdg check cases/estuary.toml
          scripts/hpcdg -n 4 run cases/estuary.toml --out out/third --set space.order=3

        Exit status: 0 finished, 2 bad input, 3 the run failed, 4 stopped early at a checkpoint.
        """;

    public static int Execute(string[] arguments, Communicator ranks)
    {
        var root = new RootCommand("Tides and reacting tracers by high-order discontinuous Galerkin methods, on MPI ranks.")
        {
            RunCommand.Create(ranks),
            CheckCommand.Create(ranks),
            new Command("mesh", "Work with mesh files.") { MeshInfoCommand.Create(ranks) },
            new Command("import", "Turn another model's input into a case.") { ImportAdcircCommand.Create(ranks) },
            new Command("study", "Sweep a case, into tables and plots.") { StudyConvergenceCommand.Create(ranks), StudySolversCommand.Create(ranks) },
        };
        root.Directives.Clear();

        // A file's name may start with @, which by default would read more arguments from it.
        ParseResult line = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (line.Action is ParseErrorAction) throw new InputException($"{Mistake(line)} See '{FullName(line.CommandResult)} --help'.");

        TextWriter output = ranks.IsRoot ? Console.Out : TextWriter.Null, errors = ranks.IsRoot ? Console.Error : TextWriter.Null;
        int status = line.Invoke(new() { Output = output, Error = errors, EnableDefaultExceptionHandler = false });
        if (line.Action is HelpAction && line.CommandResult.Command == root) output.WriteLine(Examples);
        return status;
    }

    /// <summary>The parser reports every consequence of a mistake, and takes an unknown option for a file. This finds the cause.</summary>
    static string Mistake(ParseResult line)
    {
        Command command = line.CommandResult.Command;
        IEnumerable<string> loose = line.CommandResult.Tokens.Select(token => token.Value).Concat(line.UnmatchedTokens);
        return (loose.FirstOrDefault(word => word.StartsWith('-')), line.UnmatchedTokens, command.Subcommands.Count) switch
        {
            ("-n", _, _) => "The number of ranks goes first, and to the launcher: scripts/hpcdg -n RANKS COMMAND ...",
            ({ } option, _, _) => $"Unknown option '{option}'. {Spelling.Suggest(option, command.Options.Select(known => known.Name))}",
            (_, [string word, ..], > 0) => $"Unknown command '{word}'. {Spelling.Suggest(word, Names(command))}",
            (_, [], > 0) => $"Give a command: {string.Join(", ", Names(command))}.",
            _ => line.Errors[0].Message,
        };
    }

    static IEnumerable<string> Names(Command command) => command.Subcommands.Select(known => known.Name);

    static string FullName(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{FullName(parent)} {result.Command.Name}" : "hpcdg";
}
