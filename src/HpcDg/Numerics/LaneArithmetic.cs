using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcDg.Numerics;

/// <summary>Short names for single instructions, so that kernels read like scalar code.</summary>
internal static class LaneArithmetic
{
    /// <summary>Lanes in a vector, and so elements in a batch.</summary>
    public const int Width = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector512.FusedMultiplyAdd(a, b, c);

    /// <summary>The processor's own minimum, which may drop a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) => Vector512.MinNative(a, b);

    /// <summary>The processor's own maximum, which may drop a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) => Vector512.MaxNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Abs(Lanes a) => Vector512.Abs(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Sqrt(Lanes a) => Vector512.Sqrt(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IfPositive(Lanes test, Lanes then, Lanes otherwise) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(test, Lanes.Zero), then, otherwise);

    /// <summary>The mask of the first few lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes FirstLanes(int count) => Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();

    /// <summary>Zero for what is negligible. The fringe of a plume would otherwise be subnormal, which is very slow on some processors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Flushed(Lanes value) => Vector512.ConditionalSelect(Vector512.LessThan(Abs(value), All(1e-200)), Lanes.Zero, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Where(Lanes mask, Lanes then, Lanes otherwise) => Vector512.ConditionalSelect(mask, then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Lanes mask) => mask.ExtractMostSignificantBits() != 0;

    /// <summary>A mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IsFinite(Lanes a) => Vector512.LessThan(Abs(a), All(double.PositiveInfinity));

    /// <summary>
    /// Asks for what a later batch will need of an array that batches pass through in order. The processor does not
    /// follow so many streams by itself. An address past the array's end is harmless.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchAfter(void* current, int lines = 1, int distance = 32)
    {
        Lanes* wanted = (Lanes*)current + distance;
        Prefetch(wanted);
        if (lines > 1) Prefetch(wanted + 1);
        if (lines > 2) Prefetch(wanted + 2);
        if (lines > 3) Prefetch(wanted + 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported) Sse.Prefetch1(address);
    }

    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe ref double Lane(Lanes* vector, int lane) => ref ((double*)vector)[lane];
}
