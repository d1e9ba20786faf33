using HpcDg.Meshes.Formats;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>How to get a mesh: from a file or a grid, then projected, joined where periodic, and refined.</summary>
internal sealed record MeshSource(SourceLine Where)
{
    public string? File { get; init; }

    public Grid? Grid { get; init; }

    public Projection? Projection { get; init; }

    /// <summary>What the z of a file's nodes is, if not what is usual in its format.</summary>
    public Vertical? Z { get; init; }

    /// <summary>Pairs of a file's boundaries that are one another's translation, and are joined.</summary>
    public IReadOnlyList<(string First, string Second)> Periodic { get; init; } = [];

    /// <summary>How many times every cell is halved along each axis.</summary>
    public int Refine { get; init; }

    public int Dimension => Grid?.Shape.Dimension ?? 2;
}

internal readonly record struct GridAxis(double From, double To, int Cells, bool Periodic)
{
    /// <summary>Where cell k starts.</summary>
    public double Place(int k) => k == Cells ? To : From + (To - From) * k / Cells;

    public double Step => (To - From) / Cells;
}

/// <param name="Y">For intervals, the default: no cells, at y = 0.</param>
/// <param name="Z">For hexahedra alone.</param>
internal sealed record Grid(GridAxis X, GridAxis Y, Shape Shape, GridAxis Z = default)
{
    /// <summary>The names of the boundaries at the ends of each axis.</summary>
    public static readonly (string Lower, string Upper)[] Sides = [("left", "right"), ("bottom", "top"), ("front", "back")];

    public GridAxis[] Axes => ((GridAxis[])[X, Y, Z])[..Shape.Dimension];

    public double CellCount => Axes.Aggregate(Shape == Shape.Triangle ? 2.0 : 1, (count, axis) => count * axis.Cells);

    /// <summary>The sides that are not periodic.</summary>
    public string[] BoundaryNames =>
        [.. Axes.Zip(Sides).Where(axis => !axis.First.Periodic).SelectMany(axis => (string[])[axis.Second.Lower, axis.Second.Upper])];
}
