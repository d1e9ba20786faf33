using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace HpcDg.Numerics;

/// <summary>
/// Functions on lanes, good to a few units in the last place, with the special values of <see cref="Math"/>. The bits of a lane never
/// depend on the other lanes, which <see cref="Vector512"/>'s own functions do not promise: a run must not change with its partition.
/// </summary>
/// <remarks>
/// The long functions are not inlined, as a caller would use up the JIT's budget and run many times slower. They take their arguments
/// by reference, which without AVX-512 is much faster than copying them to the stack.
/// </remarks>
internal static partial class LaneMath
{
    /// <summary>Adding 1.5 * 2^52 rounds to an integer, and leaves that integer in the low bits of the sum.</summary>
    const double Rounder = 6755399441055744;

    /// <summary>Leaves the integer with the bias of a binary exponent.</summary>
    const double BiasedRounder = Rounder + 1023;

    const int MantissaBits = 52;

    // Comparisons give the numbers 1 and 0, not masks.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Less(Lanes a, Lanes b) => LessThan(a, b) & Lanes.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LessOrEqual(Lanes a, Lanes b) => LessThanOrEqual(a, b) & Lanes.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Equal(Lanes a, Lanes b) => Vector512.Equals(a, b) & Lanes.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes NotEqual(Lanes a, Lanes b) => AndNot(Lanes.One, Vector512.Equals(a, b));

    /// <summary>Nothing of the branch not taken reaches the result. A NaN condition gives NaN, as a mask of all ones is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes If(Lanes condition, Lanes then, Lanes otherwise) =>
        ConditionalSelect(Vector512.Equals(condition, Lanes.Zero), otherwise, then) | IsNaN(condition);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Fma(Lanes a, Lanes b, Lanes c) => FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Fma(Lanes a, double b, Lanes c) => FusedMultiplyAdd(a, Create(b), c);

    /// <summary>Four terms of a series by Estrin's scheme, which has less latency than Horner's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Cubic(Lanes x, Lanes xSquared, double c0, double c1, double c2, double c3) =>
        Fma(xSquared, Fma(x, c3, Create(c2)), Fma(x, c1, Create(c0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes IsWithin(Lanes x, double limit) => LessThan(Abs(x), Create(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes SignBit(Lanes x) => x & Create(-0.0);
}
