using HpcDg.Numerics;

namespace HpcDg.Output.Ugrid;

/// <summary>An element cut into smaller ones of its own shape, with the same number of equal parts along each edge.</summary>
internal sealed class Subdivision
{
    public Subdivision(Shape shape, int parts)
    {
        (int I, int J, int K)[] lattice =
        [
            .. from k in Along(2) from j in Along(1) from i in Along(0) where shape != Shape.Triangle || i + j <= parts select (i, j, k),
        ];
        Points = [.. lattice.Select(at => new ReferencePoint(Place(at.I, 0), Place(at.J, 1), Place(at.K, 2)))];

        // A small cell has the element's own corners, counted from a point of the lattice. Triangles have others upside down between them.
        (int I, int J, int K)[] upright = [.. Enumerable.Range(0, shape.Corners).Select(k => Steps(shape.Corner(k)))];
        (int I, int J, int K)[][] patterns = shape == Shape.Triangle ? [upright, [(1, 0, 0), (1, 1, 0), (0, 1, 0)]] : [upright];
        Dictionary<(int, int, int), int> numbers = lattice.Index().ToDictionary(point => point.Item, point => point.Index);
        Cells =
        [
            .. from at in lattice
               from pattern in patterns
               let corners = Array.ConvertAll(pattern, step => numbers.GetValueOrDefault((at.I + step.I, at.J + step.J, at.K + step.K), -1))
               where !corners.Contains(-1)
               select corners,
        ];

        IEnumerable<int> Along(int axis) => Enumerable.Range(0, axis < shape.Dimension ? parts + 1 : 1);
        double Place(int k, int axis) => axis < shape.Dimension ? (2.0 * k - parts) / parts : 0;
        static (int, int, int) Steps(ReferencePoint at) => (at.R > 0 ? 1 : 0, at.S > 0 ? 1 : 0, at.T > 0 ? 1 : 0);
    }

    public ReferencePoint[] Points { get; }

    /// <summary>The corners of each, among the points, in the order of the element's own.</summary>
    public int[][] Cells { get; }
}
