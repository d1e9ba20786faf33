using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>How to get a mesh: from a file or a grid, then projected, joined where periodic, and refined.</summary>
internal sealed record MeshSource(SourceLine Where)
{
    public string? File { get; init; }

    public Grid? Grid { get; init; }

    public Projection? Projection { get; init; }

    /// <summary>Pairs of a file's boundaries that are one another's translation, and are joined.</summary>
    public IReadOnlyList<(string First, string Second)> Periodic { get; init; } = [];

    /// <summary>How many times every cell is split in four.</summary>
    public int Refine { get; init; }
}

internal readonly record struct GridAxis(double From, double To, int Cells, bool Periodic);

internal sealed record Grid(GridAxis X, GridAxis Y, Shape Shape);
