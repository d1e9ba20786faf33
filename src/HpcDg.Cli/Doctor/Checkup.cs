using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HpcDg.Messages;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Cli.Doctor;

/// <summary>Prints a row for each thing that was found or tried. A fault does not stop the rest, and is told once, at the end.</summary>
internal sealed class Checkup(Communicator ranks, TextWriter output)
{
    readonly List<Exception> faults = [];

    /// <summary>Collective.</summary>
    public void Run(string folder)
    {
        Row("hpcdg", $"{typeof(Checkup).Assembly.GetName().Version!.ToString(3)}, {AppContext.BaseDirectory}");
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        Row("runtime", $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}, vectors of {bits} bits");
        Row("ranks", Launcher.Current is { } launch ? $"{ranks.Size}, started by {launch.Name}" : "1, with no launcher");
        if (Mpi.InUse is { } mpi) Row("MPI", Describe(mpi));
        Check("HDF5", () => ranks.Together(() => Describe(H5.InUse)));
        Check("METIS", () => ranks.Together(() => ranks.IsRoot ? $"{Metis.IndexBits}-bit indices, {Metis.InUse.File}" : ""));
        Check("messages", () => $"ok: {Trials.Messages(ranks)}");
        Check("files", () => $"ok: {Trials.Files(ranks, folder)}");
        Check("partition", () => $"ok: {Trials.Partition(ranks)}");
        if (Mpi.InUse is null) LookAhead();

        string causes = string.Join('\n', faults.Select(fault => fault.Message).Distinct());
        if (faults.Count > 0) throw faults[0] is InputException ? new InputException(causes) : new RunFailedException(causes);
    }

    static string Describe(MpiLibrary mpi) => $"{mpi.Version}, {mpi.Library.File}";

    static string Describe(SharedLibrary hdf5) => $"{Hdf5Library.VersionOf(hdf5)}, {(Hdf5Library.IsParallel(hdf5) ? "parallel" : "serial")}, {hdf5.File}";

    /// <summary>One rank has no MPI to try, so it shows what several would get, and how to start them.</summary>
    void LookAhead()
    {
        output.WriteLine("\nSeveral ranks on this machine would use:");
        MpiLibrary? mpi = null;
        Check("MPI", () => Describe(mpi = ThisMachine.FindMpi(MpiFamily.Forced)));
        if (mpi is null) return;
        Check("HDF5", () => Describe(Hdf5Library.Find(mpi)));
        string? mpiexec = ThisMachine.MpiexecOf(mpi);
        Row("launcher", mpiexec ?? "none of MPI's own; use the scheduler's");
        output.WriteLine($"To try them: {Invocation.OnRanks("2", mpiexec is null ? "srun" : Invocation.Quote(mpiexec))} doctor");
    }

    void Check(string label, Func<string> find)
    {
        try
        {
            Row(label, find());
        }
        catch (Exception fault) when (fault is InputException or RunFailedException)
        {
            faults.Add(fault);
            Row(label, "FAILED");
        }
    }

    void Row(string label, string text) => output.WriteLine($"{label,-9}  {text}");
}
