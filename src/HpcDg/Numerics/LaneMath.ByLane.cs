using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpcDg.Numerics;

// Rare functions, and rare arguments of the others, go through scalar code. Only the lanes that need it do, so the others keep their bits.
internal static unsafe partial class LaneMath
{
    // The C library that System.Math itself calls.
    const string SystemMath = "libm.so.6";

    const uint EveryLane = 0xFF;

    public static Lanes Tan(Lanes x) => ByLane(EveryLane, x, &Math.Tan, x);

    public static Lanes Atan2(Lanes y, Lanes x) => ByLane(EveryLane, y, &Math.Atan2, y, x);

    public static Lanes Erf(Lanes x) => ByLane(EveryLane, x, &ScalarErf, x);

    public static Lanes Erfc(Lanes x) => ByLane(EveryLane, x, &ScalarErfc, x);

    public static Lanes Mod(Lanes x, Lanes period) => ByLane(EveryLane, x, &ScalarMod, x, period);

    public static double ScalarErf(double x) => SystemErf(x);

    public static double ScalarErfc(double x) => SystemErfc(x);

    /// <summary>The floored remainder, which has the sign of the period.</summary>
    public static double ScalarMod(double x, double period)
    {
        double remainder = x % period;
        return remainder == 0 ? Math.CopySign(0, period) : remainder < 0 == period < 0 ? remainder : remainder + period;
    }

    /// <summary>The result as it is where <paramref name="handled"/> is set, and the scalar function's in the other lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Completed(Lanes handled, Lanes result, delegate*<double, double> scalar, Lanes x) =>
        LanesWithout(handled) is not 0 and var rare ? ByLane(rare, result, scalar, x) : result;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Completed(Lanes handled, Lanes result, delegate*<double, double, double> scalar, Lanes x, Lanes y) =>
        LanesWithout(handled) is not 0 and var rare ? ByLane(rare, result, scalar, x, y) : result;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static uint LanesWithout(Lanes mask) => (uint)mask.ExtractMostSignificantBits() ^ EveryLane;

    [MethodImpl(MethodImplOptions.NoInlining)]
    static Lanes ByLane(uint lanes, Lanes result, delegate*<double, double> scalar, Lanes x)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if ((lanes >> lane & 1) != 0) ((double*)&result)[lane] = scalar(((double*)&x)[lane]);
        }
        return result;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    static Lanes ByLane(uint lanes, Lanes result, delegate*<double, double, double> scalar, Lanes x, Lanes y)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if ((lanes >> lane & 1) != 0) ((double*)&result)[lane] = scalar(((double*)&x)[lane], ((double*)&y)[lane]);
        }
        return result;
    }

    [LibraryImport(SystemMath, EntryPoint = "erf")]
    [SuppressGCTransition]
    private static partial double SystemErf(double x);

    [LibraryImport(SystemMath, EntryPoint = "erfc")]
    [SuppressGCTransition]
    private static partial double SystemErfc(double x);
}
