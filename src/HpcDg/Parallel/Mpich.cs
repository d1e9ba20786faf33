using System.Runtime.InteropServices;
using static MPI.Unsafe;

namespace HpcDg.Parallel;

/// <summary>
/// The calls, constants and handles that are MPICH's own. Every transfer is non-blocking and returns its request.
/// No status is checked, because MPI's default error handler ends the run.
/// </summary>
internal static unsafe partial class Mpich
{
    public const string Library = "libmpich.so.12";
    public const int World = MPI_COMM_WORLD;
    public const int InfoNull = MPI_INFO_NULL;

    const nint InPlace = -1;

    // Ranks post their messages in the same order and MPI keeps it, so none needs a tag of its own.
    const int Tag = 0;

    // A second communicator of all ranks, on which a barrier cannot be mistaken for a collective that others are in.
    static int aside;

    public static bool TryLoad()
    {
        // UCX, which MPICH loads, would take the signals that the runtime turns into exceptions, and hangup too.
        SetDefault("UCX_ERROR_SIGNALS", "");
        SetDefault("UCX_DEBUG_SIGNO", "0");

        // Ranks that are all on one machine need no network port.
        if (Environment.GetEnvironmentVariable("MPI_LOCALNRANKS") is { } here && here == Environment.GetEnvironmentVariable("PMI_SIZE"))
            SetDefault("UCX_TLS", "self,sm");

        if (!NativeLibrary.TryLoad(Library, out nint library)) return false;

        // MPI.NET names Microsoft's MPI, which has MPICH's binary interface.
        NativeLibrary.SetDllImportResolver(typeof(MPI.Unsafe).Assembly, (name, _, _) => name == "msmpi.dll" ? library : 0);
        return true;
    }

    public static (int Rank, int Size) Initialize()
    {
        int count = 0;
        byte** arguments = null;
        _ = MPI_Init_thread(ref count, ref arguments, MPI_THREAD_FUNNELED, out _);
        _ = MPI_Comm_rank(World, out int rank);
        _ = MPI_Comm_size(World, out int size);
        _ = MPI_Comm_dup(World, out aside);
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
        _ = MPI_Abort(World, status);
    }

    public static int Send(byte* data, int bytes, int to)
    {
        _ = MPI_Isend((nint)data, bytes, MPI_BYTE, to, Tag, World, out int request);
        return request;
    }

    public static int Receive(byte* data, int bytes, int from)
    {
        _ = MPI_Irecv((nint)data, bytes, MPI_BYTE, from, Tag, World, out int request);
        return request;
    }

    public static int Broadcast(byte* data, int bytes, int from)
    {
        _ = MPI_Ibcast(data, bytes, MPI_BYTE, from, World, out int request);
        return request;
    }

    public static int Barrier()
    {
        _ = MPI_Ibarrier(aside, out int request);
        return request;
    }

    public static int Reduce(double* values, int count, Reduction how) => Reduce(values, count, MPI_DOUBLE, how);

    public static int Reduce(long* values, int count, Reduction how) => Reduce(values, count, MPI_LONG_LONG, how);

    /// <summary>Moves all transfers along, and frees the request if its own has ended.</summary>
    public static bool IsDone(int request)
    {
        _ = MPI_Test(ref request, out int done, out _);
        return done != 0;
    }

    static int Reduce(void* values, int count, int type, Reduction how)
    {
        int operation = how switch { Reduction.Min => MPI_MIN, Reduction.Max => MPI_MAX, _ => MPI_SUM };
        _ = MPI_Iallreduce(InPlace, values, count, type, operation, World, out int request);
        return request;
    }

    /// <summary>The runtime keeps its own copy of the environment, which native libraries do not see.</summary>
    static void SetDefault(string name, string value) => _ = setenv(name, value, overwrite: 0);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);

    [LibraryImport("libc")]
    private static partial int dup2(int from, int to);

    // MPI.NET stops at MPI 2, which has no non-blocking collectives.
    [LibraryImport(Library)]
    private static partial int MPI_Ibarrier(int ranks, out int request);

    [LibraryImport(Library)]
    private static partial int MPI_Ibcast(void* data, int count, int type, int from, int ranks, out int request);

    [LibraryImport(Library)]
    private static partial int MPI_Iallreduce(nint send, void* receive, int count, int type, int operation, int ranks, out int request);
}
