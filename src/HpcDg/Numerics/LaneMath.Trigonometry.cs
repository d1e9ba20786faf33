using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace HpcDg.Numerics;

internal static unsafe partial class LaneMath
{
    /// <summary>Up to this, three parts of pi / 2 reduce an angle to full relative accuracy even beside a zero.</summary>
    const double LargestReducedAngle = 1e12;

    public static Lanes Sin(in Lanes x) => TurnedSin(x, quarterTurns: 0);

    public static Lanes Cos(in Lanes x) => TurnedSin(x, quarterTurns: 1);

    /// <summary>sin(x + quarterTurns pi / 2), from the Taylor series of sine and cosine about the nearest multiple of pi / 2.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    static Lanes TurnedSin(in Lanes x, long quarterTurns)
    {
        const double HalfPi = 1.5707963267948966, HalfPiLow = 6.123233995736766e-17, HalfPiLowest = -1.4973849048591698e-33;
        Lanes size = Abs(x), reduced = IsWithin(x, LargestReducedAngle);
        Lanes rounded = Fma(size, 1 / HalfPi, Create(Rounder)), k = rounded - Create(Rounder);
        Lanes r = Fma(k, -HalfPiLowest, Fma(k, -HalfPiLow, Fma(k, -HalfPi, size))), r2 = r * r, r4 = r2 * r2, r8 = r4 * r4;

        Lanes sinHigh = Cubic(r2, r4, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000);
        Lanes sin = Fma(r * r2, Fma(r8, sinHigh, Cubic(r2, r4, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880)), r);
        Lanes cosHigh = Cubic(r2, r4, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000);
        Lanes cos = Fma(r2, Fma(r8, cosHigh, Cubic(r2, r4, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320)), Lanes.One);

        // The lowest bit of the quadrant chooses the series, and the next one the sign.
        Vector512<long> quadrant = rounded.AsInt64() + Create(quarterTurns);
        Lanes even = Vector512.Equals(quadrant << 63, Vector512<long>.Zero).AsDouble();
        Lanes turned = ConditionalSelect(even, sin, cos) ^ SignBit((quadrant << 62).AsDouble());
        return quarterTurns == 0
            ? Completed(reduced, turned ^ SignBit(x), &Math.Sin, x)
            : Completed(reduced, turned, &Math.Cos, x);
    }
}
