using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace HpcDg.Formulas;

/// <summary>The arguments by which a value is differentiated.</summary>
[Flags]
internal enum Slopes
{
    None = 0,
    First = 1,
    Second = 2,
}

/// <summary>Data as a function of one or two arguments, piecewise linear in each.</summary>
internal abstract class Interpolant
{
    /// <summary>A hash of the content, the same in every process.</summary>
    public abstract ulong Digest { get; }

    /// <summary>A function of one argument is given it twice. The result depends on nothing but the arguments.</summary>
    public abstract double At(double first, double second, Slopes by);

    protected static ulong Hash(ReadOnlySpan<double> values, ulong seed = 0) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), (long)seed);
}
