using HpcDg.Formulas;

namespace HpcDg.Tests.Formulas;

public class ExprTests
{
    [Theory]
    [InlineData("x * 0 + y * 1", "y")]
    [InlineData("0 / x - y / -1", "y")]
    [InlineData("x^1 + y^0", "1 + x")]
    [InlineData("x^-2", "1 / (x * x)")]
    [InlineData("x^(1/2)", "sqrt(x)")]
    [InlineData("if(2 > 1, x, 1 / 0)", "x")]
    [InlineData("if(y, x, x)", "x")]
    [InlineData("(y > x) * 2", "2 * ((x < y))")]
    public void Formulas_that_simplify_alike_are_equal(string text, string simpler)
    {
        Assert.Equal(Formula.Of(simpler), Formula.Of(text));
        Assert.Equal(Formula.Of(simpler).Fingerprint, Formula.Of(text).Fingerprint);
    }

    [Fact]
    public void Different_formulas_have_different_fingerprints()
    {
        IEnumerable<string> operations = Formula.OfEveryOperation.Cast<object[]>().Select(row => (string)row[0]);
        string[] texts = [.. operations.Except(["x^0.5"]), "y - x", "x", "X", "1", "1 + 2^-52"];
        Assert.Equal(texts.Length, texts.Select(text => Formula.Of(text).Fingerprint).Distinct().Count());
    }

    /// <summary>Checkpoints keep fingerprints: if this one changes, earlier runs can no longer be restarted.</summary>
    [Fact]
    public void Fingerprints_stay_the_same_between_versions() =>
        Assert.Equal(4844718221082879472UL, Formula.Of("if(x > 0.5, mod(t, 2) * h^-3, -exp(x) / 3 + erfc(y))").Fingerprint);

    [Fact]
    public void Substitution_is_simultaneous_and_simplifies()
    {
        Expr swapped = Formula.Of("x - y + k * t").Substitute(
            new Dictionary<string, Expr> { ["x"] = Expr.Variable("y"), ["y"] = Expr.Variable("x"), ["k"] = 0 });
        Assert.Equal(Formula.Of("y - x"), swapped);
        Assert.Equal(["x", "y"], swapped.Variables.Order());
    }

    [Theory]
    [MemberData(nameof(Formula.OfEveryOperation), MemberType = typeof(Formula))]
    public void A_derivative_agrees_with_a_difference_quotient(string text)
    {
        const double Step = 1e-6;
        Expr formula = Formula.Of(text).Substitute(new Dictionary<string, Expr> { ["x"] = Formula.Of("x * x") });
        foreach ((double x, double y) in new[] { (0.9, 0.35), (0.6, 0.85) })
        {
            double quotient = (formula.At(x + Step, y) - formula.At(x - Step, y)) / (2 * Step);
            Assert.Equal(quotient, formula.Derivative("x").At(x, y), 1e-7 * (1 + Math.Abs(quotient)));
        }
    }

    [Theory]
    [InlineData("x^1.5", 0, 0)]
    [InlineData("x^y", 0, 0)]
    [InlineData("x^y", 1, 1)]
    [InlineData("y^(x + 2)", 0, 0)]
    [InlineData("if(x > 0, sqrt(x), 0)", 0, 0)]
    [InlineData("sqrt(y) + x", 0, 1)]
    [InlineData("sqrt(max(x - 1, 0)) + max(x - 1, 0)^y", 0.3, 0)]
    [InlineData("x * sqrt(x^2 + y^2)", 0, 0)]
    public void A_derivative_that_exists_at_zero_is_finite(string text, double y, double expected) =>
        Assert.Equal(expected, Formula.Of(text).Derivative("x").At(0, y));

    [Fact]
    public void Sharing_never_costs_exponential_time()
    {
        static Expr Doubled(Expr start) => Enumerable.Range(0, 1000).Aggregate(start, (a, _) => a + a);
        Expr x = Doubled(Expr.Variable("x"));
        Assert.Equal(Doubled(Expr.Variable("y")), x.Substitute(new Dictionary<string, Expr> { ["x"] = Expr.Variable("y") }));
        Assert.Equal(Math.ScaleB(1, 1000), x.Derivative("x").Constant);
        Assert.Equal(Math.ScaleB(3, 1000), x.At(3));
    }

    [Fact]
    public void Depth_never_overflows_the_stack()
    {
        Expr sum = Formula.Of(string.Join(" + ", Enumerable.Repeat("x", 100_000)));
        Assert.Equal(200_000, sum.At(2));
        Assert.Equal(100_000, sum.Derivative("x").Constant);
        Assert.Equal(["x"], sum.Variables);
    }
}
