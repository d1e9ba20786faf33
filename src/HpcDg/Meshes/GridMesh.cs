using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>Checks a grid, and makes it a mesh.</summary>
internal static class GridMesh
{
    public static Mesh Of(Grid grid, MeshSource source, IReadOnlySet<string> conditioned)
    {
        SourceLine where = source.Where;
        if (grid.Axes.Any(axis => axis.Cells < 1 || !(axis.From < axis.To)))
            throw new InputException(where, "each axis of a grid needs at least one cell, and must run from lower to higher.");
        MeshLimits.CheckTotal(grid.CellCount, source);

        // Hexahedra are refined by numbering a finer grid afresh.
        if (grid.Shape == Shape.Hex) (grid, source) = (new(Finer(grid.X), Finer(grid.Y), Shape.Hex, Finer(grid.Z)), source with { Refine = 0 });
        CheckLengths((source.Projection?.ToPlane(grid) ?? grid).Axes, where);
        string[] sides = [.. Grid.Sides[..grid.Shape.Dimension].SelectMany(ends => (string[])[ends.Lower, ends.Upper])];
        if (sides.Except(grid.BoundaryNames).FirstOrDefault(conditioned.Contains) is { } name) throw PeriodicSides.Conditioned(name, where);
        return new(source, new GridCells(grid, source.Projection), grid.BoundaryNames);

        GridAxis Finer(GridAxis axis) => Math.ScaleB(axis.Cells, source.Refine) <= MeshLimits.MostAlongAxis
            ? axis with { Cells = axis.Cells << source.Refine }
            : throw new InputException(where, $"the grid would have more than {MeshLimits.MostAlongAxis:N0} cells along an axis, which is the limit.");
    }

    static void CheckLengths(GridAxis[] axes, SourceLine where)
    {
        double least = Math.Max(1 / MeshLimits.LargestValue, axes.Length == 2 ? MeshLimits.Thinnest * axes.Max(axis => axis.Step) : 0);
        foreach ((GridAxis axis, char letter) in axes.Zip("xyz"))
        {
            if (new Box(axis.From, 0, axis.To, 0).Reach > MeshLimits.LargestValue)
                throw new InputException(where, $"the grid's {letter} is beyond {MeshLimits.LargestValue:0e0}.");
        }
        foreach ((GridAxis axis, char letter) in axes.Zip("xyz"))
        {
            if (!(axis.Step > Math.Max(Polygon.Tolerance(new(axis.From, 0, axis.To, 0), 0), least)))
                throw new InputException(where, $"each cell of the grid has no length along {letter}, to within rounding.");
        }
    }
}
