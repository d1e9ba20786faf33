namespace HpcDg.Formulas;

// Interval arithmetic, without regard to rounding.
internal sealed partial class Expr
{
    static readonly (double Low, double High) Unbounded = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether the formula can be seen never to fall below zero, if some of its variables do not.</summary>
    public bool IsNeverNegative(Predicate<string> isNeverNegative) => Fold<(double Low, double High)>((node, operands) => node switch
    {
        { Constant: { } value } => (value, value),
        { Name: { } name } => isNeverNegative(name) ? (0, double.PositiveInfinity) : Unbounded,
        _ => node.Bounds(operands),
    }).Low >= 0;

    static (double Low, double High) Product((double Low, double High) a, (double Low, double High) b)
    {
        double[] corners = [.. ((double[])[a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High]).Select(x => double.IsNaN(x) ? 0 : x)];
        return (corners.Min(), corners.Max());
    }

    (double Low, double High) Bounds((double Low, double High)[] operands)
    {
        ((double Low, double High) a, (double Low, double High) b) = (operands[0], operands[^1]);
        return Operation switch
        {
            Operation.Add or Operation.Min or Operation.Max or Operation.Exp or Operation.Tanh or Operation.Erf or Operation.Sinh =>
                (Compute([a.Low, b.Low]), Compute([a.High, b.High])),
            Operation.Subtract => (a.Low - b.High, a.High - b.Low),
            Operation.Negate => (-a.High, -a.Low),
            Operation.Multiply when Operands[0].Equals(Operands[1]) => (0, Product(a, b).High),
            Operation.Multiply => Product(a, b),
            Operation.Divide when b.Low >= 0 || b.High < 0 => Product(a, (1 / b.High, 1 / (b.Low + 0.0))),
            Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual => (0, 1),
            Operation.If => (Math.Min(operands[1].Low, b.Low), Math.Max(operands[1].High, b.High)),
            Operation.Sin or Operation.Cos => (-1, 1),
            Operation.Abs or Operation.Sqrt or Operation.Cosh or Operation.Erfc => (0, double.PositiveInfinity),
            Operation.Pow when a.Low >= 0 => (0, double.PositiveInfinity),
            _ => Unbounded,
        };
    }
}
