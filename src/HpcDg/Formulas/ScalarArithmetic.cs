using System.Diagnostics;
using HpcDg.Numerics;

namespace HpcDg.Formulas;

/// <summary>The meaning of each operation on plain numbers. <see cref="LaneMath"/> agrees with it to a few ulps.</summary>
internal static class ScalarArithmetic
{
    public static double Apply(Operation operation, ReadOnlySpan<double> x) => operation switch
    {
        Operation.Add => x[0] + x[1],
        Operation.Subtract => x[0] - x[1],
        Operation.Multiply => x[0] * x[1],
        Operation.Divide => x[0] / x[1],
        Operation.Negate => -x[0],
        Operation.Pow => Math.Pow(x[0], x[1]),
        Operation.Less => x[0] < x[1] ? 1 : 0,
        Operation.LessOrEqual => x[0] <= x[1] ? 1 : 0,
        Operation.Equal => x[0] == x[1] ? 1 : 0,
        Operation.NotEqual => x[0] != x[1] ? 1 : 0,
        Operation.If => double.IsNaN(x[0]) ? x[0] : x[0] != 0 ? x[1] : x[2],
        Operation.Min => Math.Min(x[0], x[1]),
        Operation.Max => Math.Max(x[0], x[1]),
        Operation.Abs => Math.Abs(x[0]),
        Operation.Sqrt => Math.Sqrt(x[0]),
        Operation.Exp => Math.Exp(x[0]),
        Operation.Log => Math.Log(x[0]),
        Operation.Log10 => Math.Log10(x[0]),
        Operation.Sin => Math.Sin(x[0]),
        Operation.Cos => Math.Cos(x[0]),
        Operation.Tan => Math.Tan(x[0]),
        Operation.Sinh => Math.Sinh(x[0]),
        Operation.Cosh => Math.Cosh(x[0]),
        Operation.Tanh => Math.Tanh(x[0]),
        Operation.Atan2 => Math.Atan2(x[0], x[1]),
        Operation.Erf => LaneMath.ScalarErf(x[0]),
        Operation.Erfc => LaneMath.ScalarErfc(x[0]),
        Operation.Mod => LaneMath.ScalarMod(x[0], x[1]),
        _ => throw new UnreachableException($"{operation} takes no operands."),
    };
}
