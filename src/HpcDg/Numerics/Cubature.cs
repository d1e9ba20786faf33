namespace HpcDg.Numerics;

/// <summary>A rule with positive weights, and no point outside its reference element.</summary>
internal sealed record Cubature(ReferencePoint[] Points, double[] Weights)
{
    /// <summary>The smallest rule at hand that is exact to the given degree: in total on a triangle, in each direction on other shapes.</summary>
    public static Cubature Of(Shape shape, int degree)
    {
        int count = degree / 2 + 1;
        if (shape == Shape.Interval) return Along(LineRule.Gauss(count));
        if (shape == Shape.Quad) return Product(LineRule.Gauss(count), LineRule.Gauss(count));
        if (shape == Shape.Hex) return Of(Shape.Quad, degree).Times(LineRule.Gauss(count));
        if (SymmetricTriangleRules.OfDegree(degree) is { } symmetric) return symmetric;

        Cubature square = Product(LineRule.Gauss(count), LineRule.Gauss(count, alpha: 1));
        return new([.. square.Points.Select(p => p with { R = (1 + p.R) * (1 - p.S) / 2 - 1 })], [.. square.Weights.Select(w => w / 2)]);
    }

    /// <summary>A line's rule on the reference interval.</summary>
    public static Cubature Along(LineRule r) => new([.. r.Points.Select(x => new ReferencePoint(x, 0))], r.Weights);

    /// <summary>The tensor product, with r running fastest.</summary>
    public static Cubature Product(LineRule r, LineRule s) => new(
        [.. s.Points.SelectMany(y => r.Points.Select(x => new ReferencePoint(x, y)))],
        [.. s.Weights.SelectMany(b => r.Weights.Select(a => a * b))]);

    /// <summary>This rule on the square, drawn out along t, which runs slowest.</summary>
    public Cubature Times(LineRule t) => new(
        [.. t.Points.SelectMany(z => Points.Select(point => point with { T = z }))], [.. t.Weights.SelectMany(c => Weights.Select(w => w * c))]);
}
