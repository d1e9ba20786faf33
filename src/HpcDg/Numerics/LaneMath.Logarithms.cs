using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace HpcDg.Numerics;

// Negative arguments stay on the vector path: they are common in the branch not taken of if(x > 0, log(x), 0).
internal static unsafe partial class LaneMath
{
    /// <summary>The largest exponent, either way, that <see cref="ModeratePow"/> takes.</summary>
    public const double ModerateExponent = 2;

    const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Beyond this, an exponent would magnify the error of <see cref="LongLog"/> to more than a unit in the last place.</summary>
    const double LargestExponent = 64;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Log(in Lanes x)
    {
        Lanes negative = LessThan(x, Lanes.Zero);
        return Completed(IsPositiveNormal(x) | negative, LongLog(x, out _) | negative, &Math.Log, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Log10(in Lanes x)
    {
        const double Log10EHigh = 0.4342944819032518, Log10ELow = 1.098319650216765e-17;
        Lanes negative = LessThan(x, Lanes.Zero), log = LongLog(x, out Lanes tail);
        Lanes log10 = Fma(log, Log10EHigh, Fma(tail, Log10EHigh, log * Log10ELow));
        return Completed(IsPositiveNormal(x) | negative, log10 | negative, &Math.Log10, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Pow(in Lanes x, in Lanes y)
    {
        Lanes log = LongLog(x, out Lanes logTail), exponent = y * log;
        Lanes power = NormalExp(exponent, Fma(y, logTail, Fma(y, log, -exponent)));

        Lanes zero = Vector512.Equals(x.AsInt64(), Vector512<long>.Zero).AsDouble() & GreaterThan(y, Lanes.Zero);
        Lanes undefined = AndNot(IsPositiveNormal(-x), Vector512.Equals(Floor(y), y));
        Lanes ordinary = IsPositiveNormal(x) & IsWithin(y, LargestExponent) & IsWithin(exponent, ExpIsNormal);
        return Completed(ordinary | zero | undefined, AndNot(power, zero) | undefined, &Math.Pow, x, y);
    }

    /// <summary>
    /// <see cref="Pow"/> in half the time, since a small exponent needs no long logarithm. With x = 2^k m it is 2^n exp((k y - n) ln 2 + y log m),
    /// and a rough log m gives the nearest n before the series is summed.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes ModeratePow(in Lanes x, in Lanes y)
    {
        Lanes m = Mantissa(x, out Lanes k), above = m - Lanes.One, s = above / (m + Lanes.One), s2 = s * s, leading = (y + y) * s;
        Lanes biased = Fma(y, Fma(above, Fma(above, -0.7, Create(1.48)), k), Create(BiasedRounder)), scale = biased << MantissaBits;
        Lanes whole = Fma(Fma(k, y, Create(BiasedRounder) - biased), Ln2High + Ln2Low, leading);
        Lanes power = Fma(SmallExpMinusOne(Fma(y * s * s2, LogSeries(s2), whole)), scale, scale);

        Lanes ordinary = GreaterThan(x, Create(1e-150)) & LessThan(x, Create(1e150));
        Lanes zero = Vector512.Equals(x.AsInt64(), Vector512<long>.Zero).AsDouble() & GreaterThan(y, Lanes.Zero);
        return LanesWithout(ordinary | zero) == 0 ? power & ordinary : WithRarePowers(ordinary, power, x, y);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    static Lanes WithRarePowers(Lanes handled, Lanes power, in Lanes x, in Lanes y) => ConditionalSelect(handled, power, Pow(x, y));

    /// <summary>
    /// log x as a sum of two numbers, good to about 1e-18. With x = 2^k m and s = (m - 1) / (m + 1), it is
    /// k ln 2 + 2 (s + s^3/3 + s^5/5 + ...). Each "low" is a rounding error made good.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes LongLog(Lanes x, out Lanes tail)
    {
        Lanes m = Mantissa(x, out Lanes k);
        Lanes above = m - Lanes.One, below = m + Lanes.One, belowLow = m - (below - Lanes.One);
        Lanes s = above / below, s2 = s * s;
        // The error of s is its residual over m + 1, which is 2 / (1 - s), and the slope of the series is about 2 (1 + s^2).
        Lanes seriesLow = Fma(-s, belowLow, Fma(-s, below, above)) * (Lanes.One - s) * (Lanes.One + s2);

        Lanes sum = TwoSum(k * Ln2High, s + s, out Lanes sumLow);
        return TwoSum(sum, Fma(s2 * s, LogSeries(s2), Fma(k, Ln2Low, sumLow + seriesLow)), out tail);
    }

    /// <summary>2 (1/3 + s^2/5 + s^4/7 + ...).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes LogSeries(Lanes s2)
    {
        Lanes s4 = s2 * s2, s8 = s4 * s4;
        Lanes low = Cubic(s2, s4, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11), high = Cubic(s2, s4, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19);
        return Fma(s2, Fma(s8, Fma(s8, 2.0 / 21, high), low), Create(2.0 / 3));
    }

    /// <summary>The m between 1/sqrt 2 and sqrt 2 for which a positive normal x is 2^k m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Mantissa(Lanes x, out Lanes k)
    {
        const long One = 0x3FF0000000000000, RootOfHalf = 0x3FE6A09E667F3BCD;
        Vector512<long> biased = (x.AsInt64() + Create(One - RootOfHalf)) >>> MantissaBits;
        k = (biased.AsDouble() | Create(Rounder)) - Create(BiasedRounder);
        return (x.AsInt64() - (biased << MantissaBits) + Create(One)).AsDouble();
    }

    /// <summary>A rounded sum and its exact error (Dekker's fast two-sum).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes TwoSum(Lanes larger, Lanes smaller, out Lanes error)
    {
        Lanes sum = larger + smaller;
        error = smaller - (sum - larger);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes IsPositiveNormal(Lanes x) => GreaterThanOrEqual(x, Create(SmallestNormal)) & LessThan(x, Create(double.PositiveInfinity));
}
