namespace HpcDg.Formulas;

/// <summary>A function that a formula may call. One that <paramref name="TakesMore"/> is applied again to each further argument.</summary>
internal sealed record FormulaFunction(Operation Operation, string Usage, bool TakesMore = false)
{
    public static IReadOnlyDictionary<string, FormulaFunction> ByName { get; } = new FormulaFunction[]
    {
        new(Operation.If, "if(condition, a, b)"),
        new(Operation.Min, "min(a, b)", TakesMore: true),
        new(Operation.Max, "max(a, b)", TakesMore: true),
        new(Operation.Abs, "abs(x)"),
        new(Operation.Sqrt, "sqrt(x)"),
        new(Operation.Exp, "exp(x)"),
        new(Operation.Log, "log(x)"),
        new(Operation.Log10, "log10(x)"),
        new(Operation.Sin, "sin(x)"),
        new(Operation.Cos, "cos(x)"),
        new(Operation.Tan, "tan(x)"),
        new(Operation.Sinh, "sinh(x)"),
        new(Operation.Cosh, "cosh(x)"),
        new(Operation.Tanh, "tanh(x)"),
        new(Operation.Atan2, "atan2(y, x)"),
        new(Operation.Erf, "erf(x)"),
        new(Operation.Erfc, "erfc(x)"),
        new(Operation.Mod, "mod(x, period)"),
    }.ToDictionary(function => function.Name);

    public string Name => Usage[..Usage.IndexOf('(')];

    public int Arity => Usage.AsSpan().Count(',') + 1;

    public bool Accepts(int arguments) => arguments == Arity || (TakesMore && arguments > Arity);

    public Expr Call(List<Expr> arguments) =>
        TakesMore ? arguments.Aggregate((a, b) => Expr.Apply(Operation, a, b)) : Expr.Apply(Operation, [.. arguments]);
}
