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

    public Lanes* Row(long row) => start + row * variables;

    public Lanes* Of(Batch batch) => Row(batch.FirstNode);

    /// <summary>A slot's first variable. The next are <see cref="Width"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* At(nint slot) => (double*)start + slot + (slot & -Width) * (variables - 1);

    /// <summary>Collects scattered points, eight slots to a row.</summary>
    public void Gather(int* slots, int rows, Lanes* output)
    {
        nint last = variables * Width;
        for (int* end = slots + rows * Width; slots < end; slots += Width)
        {
            double* a = At(slots[0]), b = At(slots[1]), c = At(slots[2]), d = At(slots[3]);
            double* e = At(slots[4]), f = At(slots[5]), g = At(slots[6]), h = At(slots[7]);
            for (nint i = 0; i < last; i += Width) *output++ = Vector512.Create(a[i], b[i], c[i], d[i], e[i], f[i], g[i], h[i]);
        }
    }
}
