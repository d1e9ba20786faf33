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
    public static RootCommand Tree(Communicator ranks)
    {
        var root = new RootCommand("Tides and reacting tracers by high-order discontinuous Galerkin methods, on MPI ranks.")
        {
            NewCommand.Create(ranks),
            RunCommand.Create(ranks),
            CheckCommand.Create(ranks),
            ReportCommand.Create(ranks),
            new Command("mesh", "Work with mesh files.") { MeshInfoCommand.Create(ranks), MeshPartitionCommand.Create(ranks) },
            new Command("import", "Turn another model's input into a case.") { ImportAdcircCommand.Create(ranks) },
            new Command("study", "Sweep a case, into tables and plots.")
            {
                StudyConvergenceCommand.Create(ranks), StudySolversCommand.Create(ranks), StudyScalingCommand.Create(ranks),
            },
            SchemaCommand.Create(),
            DoctorCommand.Create(ranks),
            LauncherCommand.Create(ranks),
        };
        root.Directives.Clear();
        return root;
    }

    public static int Execute(string[] arguments, Communicator ranks)
    {
        if (arguments is ["help", .. var topic]) arguments = [.. topic, "--help"];

        // A file's name may start with @, which by default would read more arguments from it.
        ParseResult line = Tree(ranks).Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (line.Action is ParseErrorAction) throw new InputException($"{Mistake(line)} See '{Invocation.Of([.. Words(line.CommandResult), "--help"])}'.");

        TextWriter output = ranks.IsRoot ? Console.Out : TextWriter.Null, errors = ranks.IsRoot ? Console.Error : TextWriter.Null;
        int status = line.Invoke(new() { Output = output, Error = errors, EnableDefaultExceptionHandler = false });
        if (line.Action is HelpAction) output.WriteLine(Examples.For(Words(line.CommandResult)));
        return status;
    }

    /// <summary>The parser reports every consequence of a mistake, and takes an unknown option for a file. This finds the cause.</summary>
    static string Mistake(ParseResult line)
    {
        Command command = line.CommandResult.Command;
        IEnumerable<string> loose = line.CommandResult.Tokens.Select(token => token.Value).Concat(line.UnmatchedTokens);
        return (loose.FirstOrDefault(word => word.StartsWith('-')), line.UnmatchedTokens, command.Subcommands.Count) switch
        {
            ("-n", _, _) => $"The number of ranks goes first, and to the launcher: {Invocation.OnRanks("RANKS")} COMMAND ...",
            ({ } option, _, _) => $"Unknown option '{option}'. {Spelling.Suggest(option, command.Options.Select(known => known.Name))}",
            (_, [string file, ..], > 0) when command is RootCommand && file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) =>
                $"Give a command before the case: {Invocation.Of("run", file)}.",
            (_, [string word, ..], > 0) when command.Subcommands.FirstOrDefault(group => Names(group).Contains(word)) is { } group =>
                $"Unknown command '{word}'. Did you mean '{group.Name} {word}'?",
            (_, [string word, ..], > 0) => $"Unknown command '{word}'. {Spelling.Suggest(word, Names(command))}",
            (_, [], > 0) => $"Give a command: {string.Join(", ", Names(command))}.",
            (_, [string word, ..], 0) when word.Contains('=') && command.Options.Any(option => option.Name == "--set") =>
                $"Each change to the case needs a --set of its own: --set {word}.",
            (_, [string word, ..], 0) => $"'{word}' is a word too many. A list takes commas and no spaces, and a value with spaces needs quotes.",
            _ when command.Arguments.FirstOrDefault(argument => argument.Arity.MinimumNumberOfValues > 0) is { } needed
                && line.GetResult(needed) is not { Tokens.Count: > 0 } => $"Give {needed.Name}. {needed.Description}",
            _ => line.Errors[0].Message,
        };
    }

    static IEnumerable<string> Names(Command command) => command.Subcommands.Select(known => known.Name);

    /// <summary>The names of the commands that lead from the root to this one.</summary>
    static string[] Words(CommandResult result) => result.Parent is CommandResult parent ? [.. Words(parent), result.Command.Name] : [];
}
