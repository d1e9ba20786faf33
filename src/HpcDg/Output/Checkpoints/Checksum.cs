using System.IO.Hashing;
using System.Runtime.InteropServices;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>The sum modulo 2^64 of a hash of each element, which is the same in any order and so on any number of ranks.</summary>
internal sealed class Checksum
{
    ulong sum;

    public static long Hash<T>(ReadOnlySpan<T> values, long seed) where T : unmanaged =>
        (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), seed);

    public void Add(long number, in StoredElement element, ReadOnlySpan<double> state) =>
        sum += (ulong)Hash(state, seed: Hash(new ReadOnlySpan<StoredElement>(in element), seed: number));

    /// <summary>Collective. The halves are added apart, because MPI does not promise that a sum wraps.</summary>
    public long Total(Communicator ranks)
    {
        Span<long> halves = [(long)(sum >> 32), (uint)sum];
        ranks.Reduce(halves, Reduction.Sum);
        return (halves[0] << 32) + halves[1];
    }
}
