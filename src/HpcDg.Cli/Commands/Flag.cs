using System.CommandLine;

namespace HpcDg.Cli.Commands;

internal static class Flag
{
    /// <summary>An option that takes no value, so that the word after it is never read as one.</summary>
    public static Option<bool> Named(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };
}
