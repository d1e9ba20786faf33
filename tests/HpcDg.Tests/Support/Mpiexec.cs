using System.Diagnostics;

namespace HpcDg.Tests.Support;

/// <summary>Starts the programs that are built beside the tests, under MPICH's launcher when there is more than one rank.</summary>
internal static class Mpiexec
{
    static readonly string[] OnThisMachine = ["-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1"];

    /// <summary>Runs a method of tests/HpcDg.Ranks, named as Class.Method, on every rank. A failure on any exits 1.</summary>
    public static Outcome Scenario(int ranks, string name, params string[] arguments) =>
        Command.Run(Start(ranks, "HpcDg.Ranks", [name, .. arguments]));

    public static ProcessStartInfo Start(int ranks, string program, params string[] arguments)
    {
        string precompiled = program == "hpcdg" ? Environment.GetEnvironmentVariable("HPCDG_PROGRAM") : null;
        string[] command = [precompiled ?? Path.Combine(AppContext.BaseDirectory, $"{program}.dll"), .. arguments];
        return ranks == 1 ? new("dotnet", command) : new("mpiexec.mpich", [.. OnThisMachine, "-n", $"{ranks}", "dotnet", .. command]);
    }
}
