using HpcDg.Numerics;

namespace HpcDg.Output;

/// <summary>How VTK holds an element: equally spaced nodes, the corners first, then the edges, the faces of a hexahedron, and the inside.</summary>
internal static class LagrangeCell
{
    /// <summary>VTK has no cell of degree 0, so a constant goes on the corners of a linear cell.</summary>
    public static int Count(Shape shape, int degree) => shape.Nodes(Math.Max(degree, 1));

    /// <summary>VTK_LINE, _TRIANGLE, _QUAD or _HEXAHEDRON; above degree 0, VTK_LAGRANGE_CURVE, _TRIANGLE, _QUADRILATERAL or _HEXAHEDRON.</summary>
    public static byte Type(Shape shape, int degree) => (shape, degree) switch
    {
        (Shape.Interval, 0) => 3,
        (Shape.Triangle, 0) => 5,
        (Shape.Quad, 0) => 9,
        (_, 0) => 12,
        (Shape.Interval, _) => 68,
        (Shape.Triangle, _) => 69,
        (Shape.Quad, _) => 70,
        _ => 72,
    };

    public static ReferencePoint[] Nodes(Shape shape, int degree)
    {
        int n = Math.Max(degree, 1);
        if (shape == Shape.Interval) return [new(-1, 0), new(1, 0), .. Inner(n).Select(k => new ReferencePoint(Place(k), 0))];
        if (shape == Shape.Hex) return [.. Hex(n).Select(at => new ReferencePoint(Place(at.I), Place(at.J), Place(at.K)))];
        IEnumerable<(int I, int J)> lattice = shape == Shape.Triangle ? Triangle(n) : Quad(n);
        return [.. lattice.Select(at => new ReferencePoint(Place(at.I), Place(at.J)))];

        double Place(int k) => (2.0 * k - n) / n;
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
    static IEnumerable<(int, int)> Quad(int n) => [.. Corners(n), .. Edges(n), .. Inside(n)];

    /// <summary>The order of VTK 9.1, the first to read VTKHDF. Earlier versions have the last two upright edges the other way round.</summary>
    static IEnumerable<(int I, int J, int K)> Hex(int n) =>
    [
        .. from k in Ends(n) from at in Corners(n) select (at.I, at.J, k),
        .. from k in Ends(n) from at in Edges(n) select (at.I, at.J, k),
        .. from at in Corners(n) from k in Inner(n) select (at.I, at.J, k),
        .. from i in Ends(n) from at in Inside(n) select (i, at.I, at.J),
        .. from j in Ends(n) from at in Inside(n) select (at.I, j, at.J),
        .. from k in Ends(n).Concat(Inner(n)) from at in Inside(n) select (at.I, at.J, k),
    ];

    static (int I, int J)[] Corners(int n) => [(0, 0), (n, 0), (n, n), (0, n)];

    static (int I, int J)[] Edges(int n) =>
        [.. Inner(n).Select(k => (k, 0)), .. Inner(n).Select(k => (n, k)), .. Inner(n).Select(k => (k, n)), .. Inner(n).Select(k => (0, k))];

    static IEnumerable<(int I, int J)> Inside(int n) => Inner(n).SelectMany(j => Inner(n).Select(i => (i, j)));

    static int[] Ends(int n) => [0, n];

    static IEnumerable<int> Inner(int n) => Enumerable.Range(1, n - 1);
}
