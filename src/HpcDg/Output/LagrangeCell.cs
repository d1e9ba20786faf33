using HpcDg.Numerics;

namespace HpcDg.Output;

/// <summary>How VTK holds an element: equally spaced nodes, the corners first, then the edges, then the inside.</summary>
internal static class LagrangeCell
{
    /// <summary>VTK has no cell of degree 0, so a constant goes on the corners of a linear cell.</summary>
    public static int Count(Shape shape, int degree) => shape.Nodes(Math.Max(degree, 1));

    /// <summary>VTK_LINE, VTK_TRIANGLE or VTK_QUAD; above degree 0, VTK_LAGRANGE_CURVE, _TRIANGLE or _QUADRILATERAL.</summary>
    public static byte Type(Shape shape, int degree) => (shape, degree) switch
    {
        (Shape.Interval, 0) => 3,
        (Shape.Triangle, 0) => 5,
        (_, 0) => 9,
        (Shape.Interval, _) => 68,
        (Shape.Triangle, _) => 69,
        _ => 70,
    };

    public static ReferencePoint[] Nodes(Shape shape, int degree)
    {
        int n = Math.Max(degree, 1);
        if (shape == Shape.Interval) return [new(-1, 0), new(1, 0), .. Inner(n).Select(k => new ReferencePoint((2.0 * k - n) / n, 0))];
        IEnumerable<(int I, int J)> lattice = shape == Shape.Triangle ? Triangle(n) : Quad(n);
        return [.. lattice.Select(at => new ReferencePoint((2.0 * at.I - n) / n, (2.0 * at.J - n) / n))];
    }

    /// <summary>Edges run anticlockwise, and the inside is a smaller triangle in the same order.</summary>
    static IEnumerable<(int, int)> Triangle(int n) => n switch
    {
        < 0 => [],
        0 => [(0, 0)],
        _ =>
        [
            (0, 0), (n, 0), (0, n),
            .. Inner(n).Select(k => (k, 0)), .. Inner(n).Select(k => (n - k, k)), .. Inner(n).Select(k => (0, n - k)),
            .. Triangle(n - 3).Select(at => (at.Item1 + 1, at.Item2 + 1)),
        ],
    };

    /// <summary>Edges and the inside run along the axes.</summary>
    static IEnumerable<(int, int)> Quad(int n) =>
    [
        (0, 0), (n, 0), (n, n), (0, n),
        .. Inner(n).Select(k => (k, 0)), .. Inner(n).Select(k => (n, k)), .. Inner(n).Select(k => (k, n)), .. Inner(n).Select(k => (0, k)),
        .. Inner(n).SelectMany(j => Inner(n).Select(i => (i, j))),
    ];

    static IEnumerable<int> Inner(int n) => Enumerable.Range(1, n - 1);
}
