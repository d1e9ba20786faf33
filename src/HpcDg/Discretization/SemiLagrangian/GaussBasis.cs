using System.Collections.Concurrent;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>Polynomials on a quad or an interval, held by their values at the Gauss points, where the mass matrix is diagonal.</summary>
internal sealed class GaussBasis
{
    static readonly ConcurrentDictionary<(Shape, int), GaussBasis> Known = new();

    readonly double[] line, scales;

    GaussBasis(Shape shape, int degree)
    {
        (Shape, Degree, Rule, line) = (shape, degree, Cubature.Of(shape, 2 * degree), LineRule.Gauss(degree + 1).Points);
        scales = [.. line.Select(x => 1 / line.Where(other => other != x).Aggregate(1.0, (product, other) => product * (x - other)))];
        (Columns, Rows) = (line.Length, Rule.Points.Length / line.Length);

        // A slanted piece mixes the axes, so a test function times a smooth field has up to three times the degree along one.
        PieceRule = Cubature.Of(shape, 3 * degree + 1);
    }

    public Shape Shape { get; }

    public int Degree { get; }

    public Cubature Rule { get; }

    /// <summary>For the pieces that an element is cut into.</summary>
    public Cubature PieceRule { get; }

    /// <summary>The points along r, which runs fastest.</summary>
    public int Columns { get; }

    public int Rows { get; }

    public int Points => Columns * Rows;

    public static GaussBasis Of(Shape shape, int degree) => Known.GetOrAdd((shape, degree), _ => new(shape, degree));

    /// <summary>The Lagrange polynomials of one axis.</summary>
    public void Along(Lanes x, Span<Lanes> values)
    {
        Lanes before = Lanes.One, after = Lanes.One;
        for (int i = 0; i < line.Length; before *= x - All(line[i++])) values[i] = before * scales[i];
        for (int i = line.Length - 1; i >= 0; after *= x - All(line[i--])) values[i] *= after;
    }

    /// <summary>The share of each point in the value at a place.</summary>
    public double[] Shares(ReferencePoint at)
    {
        var stencil = new Stencil();
        stencil.Set(this, All(at.R), All(at.S));
        return [.. Enumerable.Range(0, Points).Select(point => stencil.Share(point % Columns, point / Columns))];
    }
}
