namespace HpcDg.Cli;

/// <summary>Commands as the user would type them: through scripts/hpcdg, which gives its path in HPCDG_SCRIPT, or to the installed program.</summary>
internal static class Invocation
{
    static readonly string? Script = Environment.GetEnvironmentVariable("HPCDG_SCRIPT") is { Length: > 0 } path ? Quote(path) : null;

    public static string Program => Script ?? "hpcdg";

    public static string OnRanks(string ranks, string launcher = "mpiexec") => Script is null ? $"{launcher} -n {ranks} {Program}" : $"{Program} -n {ranks}";

    public static string Of(params IEnumerable<string> arguments) => string.Join(' ', arguments.Select(Quote).Prepend(Program));

    /// <summary>One word for a POSIX shell, whatever it holds.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "_-+=.,:/@%".Contains(c)) ? word : $"'{word.Replace("'", @"'\''")}'";
}
