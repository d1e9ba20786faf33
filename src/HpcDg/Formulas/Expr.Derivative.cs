using System.Diagnostics;

namespace HpcDg.Formulas;

internal sealed partial class Expr
{
    /// <summary>The exact partial derivative. A comparison has none, and a piecewise function has that of the piece in force.</summary>
    public Expr Derivative(string variable) => Fold<Expr>((node, slopes) =>
        node.Name == variable ? 1 : Array.TrueForAll(slopes, slope => slope.IsZero) ? 0 : node.ChainRule(slopes));

    Expr ChainRule(Expr[] slopes)
    {
        Expr a = Operands[0], b = Operands[^1], da = slopes[0], db = slopes[^1];
        return Operation switch
        {
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => da * b + a * db,
            Operation.Divide => (da - this * db) / b,
            Operation.Negate => -da,
            Operation.Pow => Damped(da, Damped(b, Pow(a, b - 1))) + Damped(db, Damped(this, Log(a))),
            Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual => 0,
            Operation.If => If(a, slopes[1], db),
            Operation.Min => If(LessOrEqual(a, b), da, db),
            Operation.Max => If(GreaterOrEqual(a, b), da, db),
            Operation.Abs => If(Less(a, 0), -da, da),
            Operation.Sqrt => Damped(da, 0.5 / this),
            Operation.Exp => this * da,
            Operation.Log => da / a,
            Operation.Log10 => da / (Math.Log(10) * a),
            Operation.Sin => Cos(a) * da,
            Operation.Cos => -Sin(a) * da,
            Operation.Tan => (1 + this * this) * da,
            Operation.Sinh => Cosh(a) * da,
            Operation.Cosh => Sinh(a) * da,
            Operation.Tanh => (1 - this * this) * da,
            Operation.Atan2 => (b * da - a * db) / (a * a + b * b),
            Operation.Erf => Bell(a) * da,
            Operation.Erfc => -Bell(a) * da,
            Operation.Mod => da - (a - this) / b * db,
            Operation.Lookup => Slope(Slopes.First) * da + (Operands.Length > 1 ? Slope(Slopes.Second) * db : 0),
            _ => throw new UnreachableException($"{Operation} has no operands."),
        };

        Expr Slope(Slopes by) => Lookup!.By.HasFlag(by) ? 0 : Read(Lookup with { By = Lookup.By | by }, [.. Operands]);

        // A product in which zero wins over infinity, so that the slope of sqrt(max(c, 0)) is 0 for negative c, and not NaN.
        static Expr Damped(Expr factor, Expr steep) => If(factor, factor * steep, 0);

        static Expr Bell(Expr x) => 2 / Math.Sqrt(Math.PI) * Exp(-(x * x));
    }
}
