using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>Values stored as [row][variable][lane]. A slot, row * 8 + lane, names one point whatever the number of variables.</summary>
internal sealed unsafe class Field(Arena arena, long rows, int variables)
{
    readonly Lanes* start = arena.Allocate<Lanes>(rows * variables);

    public int Variables => variables;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* Row(long row) => start + row * variables;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* Of(Batch batch) => Row(batch.FirstNode);

    /// <summary>A slot's first variable. The next are <see cref="Width"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* At(nint slot) => (double*)start + slot + (slot & -Width) * (variables - 1);

    /// <summary>Collects scattered points, eight slots to a row.</summary>
    public void Gather(int* slots, int rows, Lanes* output)
    {
        nint last = variables * Width, skipped = variables - 1;
        double* first = (double*)start;
        for (int* end = slots + rows * Width; slots < end; slots += Width)
        {
            PrefetchAfter(slots);
            Vector256<int> slot = Vector256.Load(slots), offset = slot + (slot & Vector256.Create(-Width)) * (int)skipped;
            uint* at = (uint*)(output + variables - 1);
            offset.Store((int*)at);
            nuint a = at[0], b = at[1], c = at[2], d = at[3], e = at[4], f = at[5], g = at[6], h = at[7];
            for (double* v = first, stop = first + last; v < stop; v += Width, output++)
                *output = Vector512.Create(v[a], v[b], v[c], v[d], v[e], v[f], v[g], v[h]);
        }
    }
}
