using System.Diagnostics;

namespace HpcDg.Tests.Support;

/// <summary>The program, as a user starts it.</summary>
internal static class Hpcdg
{
    public static Outcome Run(int ranks, params string[] arguments) => Command.Run(Start(ranks, arguments));

    /// <summary>For a test that sets the folder or the environment first.</summary>
    public static ProcessStartInfo Start(int ranks, params string[] arguments) => Mpiexec.Start(ranks, "hpcdg", arguments);
}
