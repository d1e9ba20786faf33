using System.Diagnostics;

namespace HpcDg.Tests.Support;

/// <summary>The program, as a user starts it.</summary>
internal static class Hpcdg
{
    /// <summary>In fresh processes, which cost over a second each.</summary>
    public static Outcome Run(int ranks, params string[] arguments) => Command.Run(Start(ranks, arguments));

    /// <summary>Runs a case into a folder, on <see cref="ResidentRanks"/> if there are several.</summary>
    public static Outcome RunCase(int ranks, string file, string folder, params string[] options) =>
        ranks > 1 ? ResidentRanks.Run(ranks, ToRun(file, folder, options)) : Run(1, ToRun(file, folder, options));

    /// <summary>An option is KEY=VALUE for <c>--set</c>, unless it starts with two dashes.</summary>
    public static string[] ToRun(string file, string folder, params string[] options) =>
        ["run", file, "--out", folder, .. options.SelectMany(option => option is ['-', '-', ..] ? [option] : new[] { "--set", option })];

    /// <summary>For a test that sets the folder or the environment first.</summary>
    public static ProcessStartInfo Start(int ranks, params string[] arguments) => Mpiexec.Start(ranks, "hpcdg", arguments);
}
