using System.Runtime.InteropServices;

namespace HpcDg.Numerics;

internal static partial class LaneMath
{
    // The C library that System.Math itself calls.
    const string SystemMath = "libm.so.6";

    [LibraryImport(SystemMath, EntryPoint = "erf")]
    public static partial double ScalarErf(double x);

    [LibraryImport(SystemMath, EntryPoint = "erfc")]
    public static partial double ScalarErfc(double x);

    /// <summary>The floored remainder, which has the sign of the period.</summary>
    public static double ScalarMod(double x, double period)
    {
        double remainder = x % period;
        return remainder == 0 ? Math.CopySign(0, period) : remainder < 0 == period < 0 ? remainder : remainder + period;
    }
}
