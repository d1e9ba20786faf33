using System.Reflection;
using HpcDg.Messages;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Parallel;

/// <summary>Command lines that start ranks on this machine alone, and on its loopback address.</summary>
internal static class ThisMachine
{
    /// <summary>This program, whether it was started by its own name or through dotnet.</summary>
    public static string[] Program => Path.GetFileName(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Assembly.GetEntryAssembly()!.Location]
        : [Environment.ProcessPath!];

    /// <summary>The words that start ranks of this program, to be followed by its arguments. Close the launcher's standard input.</summary>
    public static string[] CommandFor(int ranks) => ranks == 1 ? Program : [.. LauncherFor(ranks, FindMpi(MpiFamily.Forced)), .. Program];

    /// <summary>An MPI, of one family or of either, that has a launcher and an HDF5. Failing that, any: its ranks will say what they lack.</summary>
    public static MpiLibrary FindMpi(MpiFamily? family)
    {
        MpiFamily[] families = family is null ? MpiFamily.All : [family];
        try
        {
            return MpiLibrary.Find(families, mpi => MpiexecOf(mpi) is null || !HasHdf5(mpi) ? "it is not complete" : null);
        }
        catch (InputException)
        {
            return MpiLibrary.Find(families, _ => null);
        }
    }

    /// <summary>The launcher and its options, to be followed by a program. The loopback works even where the machine's name does not resolve.</summary>
    public static string[] LauncherFor(int ranks, MpiLibrary mpi)
    {
        string mpiexec = MpiexecOf(mpi) ?? throw new InputException(
            $"Cannot find the mpiexec of {mpi.Library.File}. Install {mpi.Family.Package} (Debian's name), or start hpcdg with your site's launcher.");
        if (mpi.Family == MpiFamily.Mpich) return [mpiexec, "-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1", "-n", $"{ranks}"];

        // Open MPI 5 refuses both. It has no daemon to reach, and its ranks use the loopback by themselves.
        string[] beforeFive = mpi.Library.Has("orte_init") ? ["--mca", "oob_tcp_if_include", "lo", "--quiet"] : [];
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : [];
        string[] crowded = ranks > Environment.ProcessorCount ? ["--oversubscribe", "--mca", "mpi_yield_when_idle", "1"] : [];
        return [mpiexec, "--host", $"localhost:{ranks}", "--bind-to", "none", .. crowded, .. beforeFive, .. asRoot, "-n", $"{ranks}"];
    }

    /// <summary>The one installed with the library, or else the family's first on the path. A plain mpiexec may be either family's.</summary>
    public static string? MpiexecOf(MpiLibrary mpi)
    {
        string[] folders = [$"{mpi.Library.Folder}/../bin", $"{mpi.Library.Folder}/../../bin", .. Site.Folders("PATH")];
        return folders.Select(Path.GetFullPath).SelectMany(Launchers).FirstOrDefault(File.Exists);

        string[] Launchers(string folder) =>
            mpi.Family == MpiFamily.Mpich ? [$"{folder}/mpiexec.mpich", $"{folder}/mpiexec.hydra"]
            : File.Exists($"{folder}/ompi_info") ? [$"{folder}/mpiexec.openmpi", $"{folder}/mpiexec"]
            : [];
    }

    static bool HasHdf5(MpiLibrary mpi)
    {
        try
        {
            Hdf5Library.Find(mpi);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
