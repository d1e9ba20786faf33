using System.Diagnostics;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Tests.Support;

/// <summary>Starts the programs that are built beside the tests. Several ranks get the launcher that scripts/hpcdg would choose: see HPCDG_MPI.</summary>
internal static class Mpiexec
{
    /// <summary>Runs a method of tests/HpcDg.Ranks, named as Class.Method, on every rank. A failure on any exits 1.</summary>
    public static Outcome Scenario(int ranks, string name, params string[] arguments) =>
        Command.Run(Start(ranks, "HpcDg.Ranks", [name, .. arguments]));

    public static ProcessStartInfo Start(int ranks, string program, params string[] arguments)
    {
        string[] command = ranks == 1 ? Alone(program) : [.. ThisMachine.LauncherFor(ranks, ThisMachine.FindMpi(MpiFamily.Forced)), .. Alone(program)];
        return new(command[0], [.. command[1..], .. arguments]);
    }

    /// <summary>Two ranks of hpcdg under one family's launcher, whichever the other tests use.</summary>
    public static ProcessStartInfo Under(MpiFamily family, params string[] arguments)
    {
        var search = new LibrarySearch(family.Name, "", family.Files, family.Package);
        string[] command = [.. ThisMachine.LauncherFor(2, new(search.Find(_ => null), family)), .. Alone("hpcdg"), .. arguments];
        return new(command[0], command[1..]) { Environment = { [MpiFamily.Variable] = "", [MpiLibrary.Variable] = "", [Hdf5Library.Variable] = "" } };
    }

    /// <summary>scripts/test names a folder in which the programs are precompiled.</summary>
    static string[] Alone(string program) =>
        ["dotnet", Path.Combine(Environment.GetEnvironmentVariable("HPCDG_PROGRAMS") ?? AppContext.BaseDirectory, $"{program}.dll")];
}
