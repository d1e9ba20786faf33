using System.Runtime.InteropServices;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Parallel;

/// <summary>
/// The calls of MPI, for both families. Handles are passed as whole words: on the 64-bit little-endian processors that Linux clusters have,
/// MPICH reads and writes their lower half. Every transfer is non-blocking and returns its request. No status is checked, because MPI's
/// default error handler ends the run.
/// </summary>
internal static unsafe partial class Mpi
{
    const string Library = "mpi";

    // Ranks post their messages in the same order and MPI keeps it, so none needs a tag of its own.
    const int Tag = 0;

    // A second communicator of all ranks, on which a barrier cannot be mistaken for a collective that others are in.
    static nint aside;

    /// <summary>Null in a process that is the only rank.</summary>
    public static MpiLibrary? InUse { get; private set; }

    public static MpiHandles Handles { get; private set; } = null!;

    public static (int Rank, int Size) Start(MpiLibrary mpi)
    {
        const int Funneled = 1;
        (InUse, Handles) = (mpi, mpi.Family.HandlesIn(mpi.Library.BindAs(Library)));

        // Open MPI's own MPI-IO makes lock files and semaphores, which a killed run leaves behind. It also carries MPICH's, which makes none.
        SharedLibrary.SetDefault("OMPI_MCA_io_romio321_priority", "100");
        SharedLibrary.SetDefault("OMPI_MCA_io_romio341_priority", "100");
        _ = MPI_Init_thread(count: null, arguments: null, Funneled, out _);
        _ = MPI_Comm_rank(Handles.World, out int rank);
        _ = MPI_Comm_size(Handles.World, out int size);
        _ = MPI_Comm_dup(Handles.World, out aside);
        return (rank, size);
    }

    public static void Leave()
    {
        _ = MPI_Comm_free(ref aside);
        _ = MPI_Finalize();
    }

    public static void Abort(int status)
    {
        // The caller has said why. MPICH would add a line of its own, even when told to suppress it.
        const int StandardError = 2;
        using SafeHandle nowhere = File.OpenHandle("/dev/null", access: FileAccess.Write, share: FileShare.ReadWrite);
        _ = dup2((int)nowhere.DangerousGetHandle(), StandardError);
        _ = MPI_Abort(Handles.World, status);
    }

    public static nint Send(byte* data, int bytes, int to)
    {
        _ = MPI_Isend(data, bytes, Handles.Byte, to, Tag, Handles.World, out nint request);
        return request;
    }

    public static nint Receive(byte* data, int bytes, int from)
    {
        _ = MPI_Irecv(data, bytes, Handles.Byte, from, Tag, Handles.World, out nint request);
        return request;
    }

    public static nint Broadcast(byte* data, int bytes, int from)
    {
        _ = MPI_Ibcast(data, bytes, Handles.Byte, from, Handles.World, out nint request);
        return request;
    }

    public static nint Barrier()
    {
        _ = MPI_Ibarrier(aside, out nint request);
        return request;
    }

    public static nint Reduce(double* values, int count, Reduction how) => Reduce(values, count, Handles.Double, how);

    public static nint Reduce(long* values, int count, Reduction how) => Reduce(values, count, Handles.Long, how);

    /// <summary>Moves all transfers along, and frees the request if its own has ended.</summary>
    public static bool IsDone(nint request)
    {
        _ = MPI_Test(ref request, out int done, Handles.NoStatus);
        return done != 0;
    }

    static nint Reduce(void* values, int count, nint type, Reduction how)
    {
        nint operation = how switch { Reduction.Min => Handles.Min, Reduction.Max => Handles.Max, _ => Handles.Sum };
        _ = MPI_Iallreduce(Handles.InPlace, values, count, type, operation, Handles.World, out nint request);
        return request;
    }

    [LibraryImport("libc")] private static partial int dup2(int from, int to);

    [LibraryImport(Library)] private static partial int MPI_Init_thread(int* count, byte*** arguments, int wanted, out int provided);
    [LibraryImport(Library)] private static partial int MPI_Finalize();
    [LibraryImport(Library)] private static partial int MPI_Abort(nint ranks, int status);
    [LibraryImport(Library)] private static partial int MPI_Comm_rank(nint ranks, out int rank);
    [LibraryImport(Library)] private static partial int MPI_Comm_size(nint ranks, out int size);
    [LibraryImport(Library)] private static partial int MPI_Comm_dup(nint ranks, out nint copy);
    [LibraryImport(Library)] private static partial int MPI_Comm_free(ref nint ranks);
    [LibraryImport(Library)] private static partial int MPI_Test(ref nint request, out int done, nint status);
    [LibraryImport(Library)] private static partial int MPI_Isend(void* data, int count, nint type, int to, int tag, nint ranks, out nint request);
    [LibraryImport(Library)] private static partial int MPI_Irecv(void* data, int count, nint type, int from, int tag, nint ranks, out nint request);
    [LibraryImport(Library)] private static partial int MPI_Ibarrier(nint ranks, out nint request);
    [LibraryImport(Library)] private static partial int MPI_Ibcast(void* data, int count, nint type, int from, nint ranks, out nint request);
    [LibraryImport(Library)]
    private static partial int MPI_Iallreduce(nint send, void* receive, int count, nint type, nint operation, nint ranks, out nint request);
}
