using HpcDg.Formulas;
using HpcDg.Messages;

namespace HpcDg.Tests.Formulas;

internal static class Formula
{
    public static readonly SourceLine Where = new("case.toml", 7);

    /// <summary>Every operation, with arguments in its domain for x and y between 0 and 1.</summary>
    public static TheoryData<string> OfEveryOperation =>
    [
        "x + y", "x - y", "x * y", "x / y", "-x", "x^y", "y^x", "x^-3", "x^0.5", "(-x)^21", "x < y", "x <= y", "x > y", "x >= y", "x == y",
        "x != y", "if(x < y, x * x, y / x)", "min(x, y)", "max(x, y, 0.5)", "abs(x - y)", "sqrt(x)", "exp(x)", "log(x)", "log10(x)",
        "sin(x)", "cos(x)", "tan(x)", "sinh(x)", "cosh(x)", "tanh(x)", "atan2(x, y)", "atan2(y, -x)", "erf(x)", "erfc(x)",
        "mod(-x, y)", "mod(y, x)",
    ];

    /// <summary>Reads a formula in which every name is a variable.</summary>
    public static Expr Of(string text) => FormulaParser.Parse(text, Where, Expr.Variable);

    public static double At(this Expr formula, double x, double y = double.NaN) => formula.Evaluate(name => name == "x" ? x : y);
}
