using System.CommandLine;
using System.CommandLine.Parsing;

namespace HpcDg.Cli.Commands;

/// <summary>Arguments and options that name a file or folder. They stay as typed, so that messages show what the user wrote.</summary>
internal static class PathArguments
{
    public static Argument<string> Required(string name, string description) =>
        new(name) { Description = description, Validators = { result => Validate(result, name) } };

    public static Option<string?> Optional(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description, Validators = { result => Validate(result, name) } };

    /// <summary>An empty path is most often an unset shell variable, and one that starts with a dash a misspelt option.</summary>
    static void Validate(SymbolResult result, string name)
    {
        if (result.Tokens is [{ Value: "" or ['-', ..] } path]) result.AddError($"{name} takes a path, not '{path.Value}'.");
    }
}
