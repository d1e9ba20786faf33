namespace HpcDg.Formulas;

// Building formulas. Numbers are folded and identities dropped on the way, but nothing is regrouped: rounding stays as it was written.
internal sealed partial class Expr
{
    const int LargestMultipliedPower = 16;

    public static Expr operator +(Expr a, Expr b) => Apply(Operation.Add, a, b);
    public static Expr operator -(Expr a, Expr b) => Apply(Operation.Subtract, a, b);
    public static Expr operator *(Expr a, Expr b) => Apply(Operation.Multiply, a, b);
    public static Expr operator /(Expr a, Expr b) => Apply(Operation.Divide, a, b);
    public static Expr operator -(Expr a) => Apply(Operation.Negate, a);

    public static Expr Less(Expr a, Expr b) => Apply(Operation.Less, a, b);
    public static Expr LessOrEqual(Expr a, Expr b) => Apply(Operation.LessOrEqual, a, b);
    public static Expr Greater(Expr a, Expr b) => Less(b, a);
    public static Expr GreaterOrEqual(Expr a, Expr b) => LessOrEqual(b, a);
    public static Expr Equal(Expr a, Expr b) => Apply(Operation.Equal, a, b);
    public static Expr NotEqual(Expr a, Expr b) => Apply(Operation.NotEqual, a, b);
    public static Expr If(Expr condition, Expr then, Expr otherwise) => Apply(Operation.If, condition, then, otherwise);

    public static Expr Pow(Expr a, Expr exponent) => Apply(Operation.Pow, a, exponent);
    public static Expr Min(Expr a, Expr b) => Apply(Operation.Min, a, b);
    public static Expr Max(Expr a, Expr b) => Apply(Operation.Max, a, b);
    public static Expr Mod(Expr a, Expr period) => Apply(Operation.Mod, a, period);
    public static Expr Atan2(Expr y, Expr x) => Apply(Operation.Atan2, y, x);
    public static Expr Abs(Expr a) => Apply(Operation.Abs, a);
    public static Expr Sqrt(Expr a) => Apply(Operation.Sqrt, a);
    public static Expr Exp(Expr a) => Apply(Operation.Exp, a);
    public static Expr Log(Expr a) => Apply(Operation.Log, a);
    public static Expr Log10(Expr a) => Apply(Operation.Log10, a);
    public static Expr Sin(Expr a) => Apply(Operation.Sin, a);
    public static Expr Cos(Expr a) => Apply(Operation.Cos, a);
    public static Expr Tan(Expr a) => Apply(Operation.Tan, a);
    public static Expr Sinh(Expr a) => Apply(Operation.Sinh, a);
    public static Expr Cosh(Expr a) => Apply(Operation.Cosh, a);
    public static Expr Tanh(Expr a) => Apply(Operation.Tanh, a);
    public static Expr Erf(Expr a) => Apply(Operation.Erf, a);
    public static Expr Erfc(Expr a) => Apply(Operation.Erfc, a);

    /// <summary>Data at one argument or two.</summary>
    public static Expr Read(Lookup lookup, params Expr[] arguments) => Array.TrueForAll(arguments, argument => argument.Constant is not null)
        ? lookup.At([.. arguments.Select(argument => argument.Constant!.Value)])
        : new Expr(lookup, arguments);

    public static Expr Apply(Operation operation, params ReadOnlySpan<Expr> operands) =>
        Folded(operation, operands) ?? Simplified(operation, operands) ?? new Expr(operation, operands);

    static Expr? Folded(Operation operation, ReadOnlySpan<Expr> operands)
    {
        Span<double> values = stackalloc double[operands.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (operands[i].Constant is not { } value) return null;
            values[i] = value;
        }
        return ScalarArithmetic.Apply(operation, values);
    }

    static Expr? Simplified(Operation operation, ReadOnlySpan<Expr> operands) => (operation, operands[0], operands[^1]) switch
    {
        (Operation.Add, { Constant: 0 }, var b) => b,
        (Operation.Add or Operation.Subtract, var a, { Constant: 0 }) => a,
        (Operation.Subtract, { Constant: 0 }, var b) => -b,
        (Operation.Multiply or Operation.Divide, { Constant: 0 } zero, _) => zero,
        (Operation.Multiply, _, { Constant: 0 } zero) => zero,
        (Operation.Multiply, { Constant: 1 }, var b) => b,
        (Operation.Multiply, { Constant: -1 }, var b) => -b,
        (Operation.Multiply or Operation.Divide, var a, { Constant: 1 }) => a,
        (Operation.Multiply or Operation.Divide, var a, { Constant: -1 }) => -a,
        (Operation.Negate, { Operation: Operation.Negate } a, _) => a.Operands[0],
        (Operation.Pow, var a, { Constant: 0.5 }) => Sqrt(a),
        (Operation.Pow, var a, { Constant: { } n }) when double.IsInteger(n) && Math.Abs(n) <= LargestMultipliedPower =>
            Multiplied(a, (int)n),
        (Operation.If, { Constant: double.NaN } condition, _) => condition,
        (Operation.If, { Constant: { } condition }, var otherwise) => condition != 0 ? operands[1] : otherwise,
        (Operation.If, _, var otherwise) when otherwise.Equals(operands[1]) => otherwise,
        _ => null,
    };

    static Expr Multiplied(Expr a, int power)
    {
        if (power < 0) return 1 / Multiplied(a, -power);
        if (power == 0) return 1;
        Expr root = Multiplied(a, power / 2);
        return power % 2 == 0 ? root * root : root * root * a;
    }
}
