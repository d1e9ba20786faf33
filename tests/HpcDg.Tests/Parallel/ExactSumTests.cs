using System.Numerics;
using CsCheck;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Parallel;

public class ExactSumTests
{
    const double Ulp = 1.0 / (1L << 52);

    /// <summary>Terms of either sign in a band of exponents anywhere in the range, so that they overlap and cancel.</summary>
    static readonly Gen<double[]> Terms = Gen.Select(Gen.Int[-1130, 970], Gen.Int[0, 200]).SelectMany((lowest, width) =>
        Gen.Select(Gen.Long[-(1L << 53) + 1, (1L << 53) - 1], Gen.Int[lowest, Math.Min(lowest + width, 971)], (m, e) => Math.ScaleB(m, e))
            .Array[0, 40]);

    [Fact]
    public void The_value_is_the_exact_sum_rounded_once() =>
        Terms.Check(500, terms => Assert.Equal(ByDecimalExpansion(terms), Sum(terms)));

    [Theory]
    [InlineData(1, new[] { 1, Ulp / 2 })]
    [InlineData(1 + Ulp, new[] { 1, Ulp / 2, double.Epsilon })]
    [InlineData(1 + 2 * Ulp, new[] { 1 + Ulp, Ulp / 2 })]
    [InlineData(-1 - Ulp, new[] { -1 - Ulp, -Ulp / 2, double.Epsilon })]
    [InlineData(double.Epsilon, new[] { 1e300, double.Epsilon, -1e300 })]
    [InlineData(double.MaxValue, new[] { double.MaxValue, double.MaxValue, double.MinValue })]
    [InlineData(double.PositiveInfinity, new[] { double.MaxValue, double.MaxValue })]
    [InlineData(double.NegativeInfinity, new[] { 1, double.NegativeInfinity })]
    [InlineData(double.NaN, new[] { double.PositiveInfinity, double.NegativeInfinity })]
    [InlineData(double.NaN, new[] { 1, double.NaN })]
    public void Ties_extremes_and_infinities_follow_IEEE_754(double expected, double[] terms) => Assert.Equal(expected, Sum(terms));

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void No_limb_overflows_under_many_of_the_fullest_terms(int sign)
    {
        for (int exponent = 0; exponent < 32; exponent++)
        {
            double term = sign * Math.ScaleB(2 - Ulp, exponent);
            Assert.Equal(term * 16384, Sum(Enumerable.Repeat(term, 16384)));
        }
    }

    static double Sum(IEnumerable<double> terms)
    {
        var sum = new ExactSum();
        foreach (double term in terms) sum.Add(term);
        return sum.Value;
    }

    /// <summary>Every double has 1074 decimals at most, and the runtime prints and parses them exactly.</summary>
    static double ByDecimalExpansion(double[] terms) =>
        double.Parse($"{terms.Aggregate(BigInteger.Zero, (sum, term) => sum + BigInteger.Parse($"{term:F1074}".Replace(".", "")))}e-1074");
}
