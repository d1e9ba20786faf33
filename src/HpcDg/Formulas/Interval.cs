namespace HpcDg.Formulas;

/// <summary>The numbers from Low to High. Either may be infinite.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static readonly Interval Everything = new(double.NegativeInfinity, double.PositiveInfinity);
    public static readonly Interval NotNegative = new(0, double.PositiveInfinity);
    public static readonly Interval Empty = new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Holds every value of a formula whose variables lie in given intervals. It may hold more.</summary>
    public static Interval Of(Expr formula, Func<string, Interval> variable)
    {
        Dictionary<Expr, Interval> known = [];
        foreach (Expr node in Expr.InOrder([formula]))
        {
            Interval range = node.Constant is { } value ? new(value, value)
                : node.Name is { } name ? variable(name)
                : Apply(node, [.. node.Operands.Select(operand => known[operand])]);
            known[node] = range.Low <= range.High ? range : Everything;
        }
        return known[formula];
    }

    /// <summary>A value that is not a number is left out.</summary>
    public Interval With(double value) => new(double.MinNumber(Low, value), double.MaxNumber(High, value));

    public Interval With(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    Interval Magnitude => new(Math.Max(0, Math.Max(Low, -High)), Math.Max(High, -Low));

    Interval Inverse => Low >= 0 ? new(1 / High, 1 / Math.Abs(Low)) : High <= 0 ? new(-1 / Math.Abs(High), 1 / Low) : Everything;

    static Interval Apply(Expr node, Interval[] operands) => (node.Operation, operands[0], operands[^1]) switch
    {
        (Operation.Subtract, var a, var b) => new(a.Low - b.High, a.High - b.Low),
        (Operation.Multiply, var a, _) when node.Operands[0].Equals(node.Operands[1]) => Product(a.Magnitude, a.Magnitude),
        (Operation.Multiply, var a, var b) => Product(a, b),
        (Operation.Divide, var a, var b) => Product(a, b.Inverse),
        (Operation.Negate, var a, _) => new(-a.High, -a.Low),
        (Operation.Abs, var a, _) => a.Magnitude,
        (Operation.If, _, var otherwise) => operands[1].With(otherwise),
        (Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual, _, _) => new(0, 1),
        (Operation.Sin or Operation.Cos, _, _) => new(-1, 1),
        (Operation.Pow, { Low: >= 0 }, _) or (Operation.Sqrt, { Low: < 0 }, _) or (Operation.Cosh or Operation.Erfc, _, _) => NotNegative,
        (Operation.Add or Operation.Min or Operation.Max or Operation.Sqrt or Operation.Exp or Operation.Log or Operation.Log10 or Operation.Sinh
            or Operation.Tanh or Operation.Erf, _, _) => new(node.Compute([.. operands.Select(a => a.Low)]), node.Compute([.. operands.Select(a => a.High)])),
        _ => Everything,
    };

    static Interval Product(Interval a, Interval b)
    {
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
        return Empty.With(Times(a.Low, b.Low)).With(Times(a.Low, b.High)).With(Times(a.High, b.Low)).With(Times(a.High, b.High));
    }
}
