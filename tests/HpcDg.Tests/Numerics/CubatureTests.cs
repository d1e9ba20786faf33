using HpcDg.Numerics;
using MathNet.Numerics;

namespace HpcDg.Tests.Numerics;

public class CubatureTests
{
    /// <summary>Errors are over-integrated four degrees above the square of the solution.</summary>
    const int HighestDegree = 2 * ReferenceElement.HighestDegree + 4;

    [Fact]
    public void Triangle_rules_integrate_every_monomial_of_their_degree_with_positive_weights_and_no_point_outside()
    {
        for (int degree = 0; degree <= HighestDegree; degree++)
        {
            var rule = Cubature.Of(Shape.Triangle, degree);
            Assert.All(rule.Points.Zip(rule.Weights), p => Assert.True(p is ({ R: >= -1, S: >= -1 }, > 0) && p.First.R + p.First.S <= 0));
            foreach ((int a, int b) in Powers(degree).Where(power => power.A + power.B <= degree))
                Assert.Equal(1, Integral(rule, a, b) / (4 * SpecialFunctions.Beta(a + 1, b + 1) / (a + b + 2)), 1e-12);
        }
    }

    [Fact]
    public void Quad_rules_integrate_every_monomial_of_their_degree_in_each_direction()
    {
        for (int degree = 0; degree <= HighestDegree; degree++)
        {
            var rule = Cubature.Of(Shape.Quad, degree);
            foreach ((int a, int b) in Powers(degree)) Assert.Equal(4, Integral(rule, a, b) * (a + 1) * (b + 1), 1e-12);
        }
    }

    [Fact]
    public void Lobatto_rules_include_both_ends_and_are_exact_to_two_degrees_below_Gauss()
    {
        for (int count = 2; count <= ReferenceElement.HighestDegree + 2; count++)
        {
            var rule = LineRule.Lobatto(count);
            Assert.Equal((-1, 1), (rule.Points[0], rule.Points[^1]));
            for (int a = 0; a <= 2 * count - 3; a++)
                Assert.Equal(2.0 / (a + 1), rule.Points.Zip(rule.Weights, (x, weight) => weight * Math.Pow((1 + x) / 2, a)).Sum(), 1e-13);
        }
    }

    static IEnumerable<(int A, int B)> Powers(int degree) =>
        from a in Enumerable.Range(0, degree + 1) from b in Enumerable.Range(0, degree + 1) select (a, b);

    static double Integral(Cubature rule, int a, int b) =>
        rule.Points.Zip(rule.Weights, (p, weight) => weight * Math.Pow((1 + p.R) / 2, a) * Math.Pow((1 + p.S) / 2, b)).Sum();
}
