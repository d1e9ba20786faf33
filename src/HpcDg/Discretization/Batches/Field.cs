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

    /// <summary>Collects one variable of scattered points, eight slots to a row.</summary>
    public void Gather(int* slots, int rows, int variable, Lanes* output)
    {
        double* v = (double*)(start + variable);
        for (int* end = slots + rows * Width; slots < end; slots += Width, output++)
        {
            PrefetchAfter(slots);
            uint* at = (uint*)slots;
            if (variables > 1) Offsets(slots).Store((int*)(at = (uint*)output));
            *output = Vector512.Create(v[at[0]], v[at[1]], v[at[2]], v[at[3]], v[at[4]], v[at[5]], v[at[6]], v[at[7]]);
        }
    }

    /// <summary>Collects scattered points, eight slots to a row.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Gather(int* slots, int rows, Lanes* output) => Collect(slots, rows, wanted: null, output);

    /// <summary>The same for the values that are wanted, as [row][variable]. The rest of the output means nothing.</summary>
    public void Gather(int* slots, int rows, bool* wanted, Lanes* output) => Collect(slots, rows, wanted, output);

    /// <summary>Turns slots into offsets, which hold for any field with as many variables.</summary>
    public void Locate(int* slots, int rows, int* offsets)
    {
        for (int i = 0; i < rows * Width; i += Width) Offsets(slots + i).Store(offsets + i);
    }

    /// <summary>Collects points that have been located, and so need not wait for their addresses.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void GatherLocated(int* offsets, int rows, Lanes* output) => Collect(offsets, rows, wanted: null, output, areLocated: true);

    /// <summary>Inlined, so that the JIT drops the tests that a caller has settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Collect(int* slots, int rows, bool* wanted, Lanes* output, bool areLocated = false)
    {
        bool wantsAll = wanted is null;
        nint last = variables * Width;
        double* first = (double*)start;
        for (int* end = slots + rows * Width; slots < end; slots += Width)
        {
            PrefetchAfter(slots);
            uint* at = areLocated ? (uint*)slots : (uint*)(output + variables - 1);
            if (!areLocated) Offsets(slots).Store((int*)at);
            nuint a = at[0], b = at[1], c = at[2], d = at[3], e = at[4], f = at[5], g = at[6], h = at[7];
            for (double* v = first, stop = first + last; v < stop; v += Width, output++)
            {
                if (wantsAll || *wanted++) *output = Vector512.Create(v[a], v[b], v[c], v[d], v[e], v[f], v[g], v[h]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Vector256<int> Offsets(int* slots)
    {
        Vector256<int> slot = Vector256.Load(slots);
        return slot + (slot & Vector256.Create(-Width)) * (variables - 1);
    }
}
