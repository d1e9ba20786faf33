using System.Runtime.InteropServices;
using HpcDg.Messages;

namespace HpcDg.Parallel;

/// <summary>Graph partitioning by METIS 5 with 32-bit indices (Karypis and Kumar 1998, SIAM J. Sci. Comput. 20, 359).</summary>
internal static unsafe partial class Metis
{
    const string Library = "libmetis.so.5";
    const int Success = 1, OutOfMemory = -3;
    const int SigAbort = 6, SigTerm = 15, RoomForSignalAction = 256;

    /// <summary>The part of each vertex of a graph in compressed rows, which must have no loops and no double links.</summary>
    /// <param name="weights">One or more for each vertex, each of which is balanced on its own.</param>
    public static int[] Partition(int[] starts, int[] neighbours, int[] weights, int parts)
    {
        // METIS borrows two signals for its errors, and puts the runtime's handlers back without their flags.
        byte* onAbort = stackalloc byte[RoomForSignalAction], onTerm = stackalloc byte[RoomForSignalAction];
        SignalAction(SigAbort, null, onAbort);
        SignalAction(SigTerm, null, onTerm);
        try
        {
            var owners = new int[starts.Length - 1];
            int constraints = weights.Length / owners.Length;
            int status = PartGraphKway(owners.Length, constraints, starts, neighbours, weights, null, null, parts, null, null, null, out _, owners);
            if (status == Success) return owners;
            string cause = status == OutOfMemory ? "it ran out of memory" : $"it was interrupted by a signal, or failed (status {status})";
            throw new RunFailedException($"METIS could not partition the mesh: {cause}.");
        }
        catch (DllNotFoundException)
        {
            throw new RunFailedException($"Several ranks need METIS, but {Library} is missing. Install Debian's package libmetis5.");
        }
        finally
        {
            SignalAction(SigAbort, onAbort, null);
            SignalAction(SigTerm, onTerm, null);
        }
    }

    [LibraryImport(Library, EntryPoint = "METIS_PartGraphKway")]
    private static partial int PartGraphKway(
        in int vertices, in int constraints, ReadOnlySpan<int> starts, ReadOnlySpan<int> neighbours, ReadOnlySpan<int> weights, int* sizes,
        int* edgeWeights, in int parts, float* shares, float* imbalance, int* options, out int cut, Span<int> owners);

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static partial void SignalAction(int signal, byte* action, byte* previous);
}
