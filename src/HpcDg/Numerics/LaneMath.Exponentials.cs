using System.Runtime.CompilerServices;
using static System.Runtime.Intrinsics.Vector512;

namespace HpcDg.Numerics;

internal static unsafe partial class LaneMath
{
    // The high part has 42 bits, so its product with any binary exponent is exact.
    const double Ln2High = 0.6931471805598903, Ln2Low = 5.497923018708371e-14;

    /// <summary>Up to this, exp and its reciprocal are normal numbers.</summary>
    const double ExpIsNormal = 707;

    const double ExpVanishes = -746, TanhSaturates = 20;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Exp(in Lanes x)
    {
        Lanes vanishes = LessThan(x, Create(ExpVanishes)); // as it does over most of a mesh with a Gaussian on it
        return Completed(IsWithin(x, ExpIsNormal) | vanishes, AndNot(NormalExp(x, Lanes.Zero), vanishes), &Math.Exp, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Tanh(in Lanes x)
    {
        Lanes size = Abs(x), grown = ExpMinusOne(size + size);
        return ConditionalSelect(GreaterThan(size, Create(TanhSaturates)), Lanes.One, grown / (grown + Create(2.0))) | SignBit(x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Sinh(in Lanes x)
    {
        Lanes grown = ExpMinusOne(Abs(x));
        return Completed(IsWithin(x, ExpIsNormal), (0.5 * (grown + grown / (grown + Lanes.One))) | SignBit(x), &Math.Sinh, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Cosh(in Lanes x)
    {
        Lanes exp = NormalExp(Abs(x), Lanes.Zero);
        return Completed(IsWithin(x, ExpIsNormal), Fma(exp, 0.5, Create(0.5) / exp), &Math.Cosh, x);
    }

    /// <summary>exp(x + tail) for x within <see cref="ExpIsNormal"/>, where the tail holds what x lost to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes NormalExp(Lanes x, Lanes tail) => Fma(ReducedExpMinusOne(x, tail, out Lanes scale), scale, scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes ExpMinusOne(Lanes x) => Fma(ReducedExpMinusOne(x, Lanes.Zero, out Lanes scale), scale, scale - Lanes.One);

    /// <summary>exp(r) - 1, where x + tail = k ln 2 + r with |r| at most ln 2 / 2. The scale is 2^k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes ReducedExpMinusOne(Lanes x, Lanes tail, out Lanes scale)
    {
        Lanes biased = Fma(x, 1 / (Ln2High + Ln2Low), Create(BiasedRounder)), k = biased - Create(BiasedRounder);
        scale = biased << MantissaBits;
        return SmallExpMinusOne(Fma(k, -Ln2High, x) + Fma(k, -Ln2Low, tail));
    }

    /// <summary>By its Taylor series, for |r| up to a little over ln 2 / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes SmallExpMinusOne(Lanes r)
    {
        Lanes r2 = r * r, r4 = r2 * r2;
        Lanes low = Cubic(r, r2, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120);
        Lanes middle = Cubic(r, r2, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880);
        Lanes high = Cubic(r, r2, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800);
        return Fma(r4 * r2, Fma(r4, high, middle), Fma(r2, low, r));
    }
}
