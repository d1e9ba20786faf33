using System.Numerics;
using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Parallel;

/// <summary>
/// Graph partitioning by METIS 5 (Karypis and Kumar 1998, SIAM J. Sci. Comput. 20, 359). It may be built with indices and reals of
/// 32 or 64 bits. The width of the indices is probed, and no real is ever passed.
/// </summary>
internal static unsafe partial class Metis
{
    public const string Variable = "HPCDG_METIS_LIBRARY";

    const string Library = "metis";
    const int Success = 1, OutOfMemory = -3, Options = 40;
    const int SigAbort = 6, SigTerm = 15, RoomForSignalAction = 256;

    static readonly Lazy<SharedLibrary> Loaded = new(() =>
        new LibrarySearch("METIS 5", Variable, ["libmetis.so.5", "libmetis.so", "libmetis.so.0", "libmetis64.so.0"], "libmetis5")
            .Find(library => library.Has("METIS_SetDefaultOptions") ? null : "it is not METIS 5").BindAs(Library));

    public static SharedLibrary InUse => Loaded.Value;

    /// <summary>METIS sets each of its options, which are indices, to -1. How far that reaches shows their width.</summary>
    public static int IndexBits
    {
        get
        {
            Span<long> options = stackalloc long[Options];
            options.Clear();
            _ = InUse;
            _ = METIS_SetDefaultOptions(options);
            return options[^1] == 0 ? 32 : 64;
        }
    }

    /// <summary>The part of each vertex of a graph in compressed rows, which must have no loops and no double links.</summary>
    /// <param name="weights">One or more for each vertex, each of which is balanced on its own.</param>
    /// <param name="links">What it costs to cut each link, if not 1.</param>
    public static int[] Partition(int[] starts, int[] neighbours, int[] weights, int parts, int[]? links = null) => IndexBits == 32
        ? Partition<int>(starts, neighbours, weights, parts, links)
        : Array.ConvertAll(Partition<long>(Wide(starts), Wide(neighbours), Wide(weights), parts, links is null ? null : Wide(links)), owner => (int)owner);

    static long[] Wide(int[] indices) => Array.ConvertAll(indices, index => (long)index);

    static T[] Partition<T>(T[] starts, T[] neighbours, T[] weights, T parts, T[]? links) where T : unmanaged, IBinaryInteger<T>
    {
        var owners = new T[starts.Length - 1];
        T vertices = T.CreateChecked(owners.Length), constraints = T.CreateChecked(weights.Length / owners.Length), cut;
        int status;

        // METIS borrows two signals for its errors, and puts the runtime's handlers back without their flags.
        byte* onAbort = stackalloc byte[RoomForSignalAction], onTerm = stackalloc byte[RoomForSignalAction];
        SignalAction(SigAbort, null, onAbort);
        SignalAction(SigTerm, null, onTerm);
        fixed (T* start = starts, neighbour = neighbours, weight = weights, link = links, owner = owners)
            status = METIS_PartGraphKway(&vertices, &constraints, start, neighbour, weight, null, link, &parts, null, null, null, &cut, owner);
        SignalAction(SigAbort, onAbort, null);
        SignalAction(SigTerm, onTerm, null);

        if (status == Success) return owners;
        string cause = status == OutOfMemory ? "it ran out of memory" : $"it was interrupted by a signal, or failed (status {status})";
        throw new RunFailedException($"METIS could not partition the mesh: {cause}.");
    }

    [LibraryImport(Library)]
    private static partial int METIS_SetDefaultOptions(Span<long> options);

    [LibraryImport(Library)]
    private static partial int METIS_PartGraphKway(
        void* vertices, void* constraints, void* starts, void* neighbours, void* weights, void* sizes, void* edgeWeights, void* parts,
        void* shares, void* imbalance, void* options, void* cut, void* owners);

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static partial void SignalAction(int signal, byte* action, byte* previous);
}
