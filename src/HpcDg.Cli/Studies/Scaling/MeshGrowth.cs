using HpcDg.Meshes;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>More cells on the same region, where the case's formulas, data and stations are known to hold.</summary>
/// <param name="Changes">As given to <c>--set</c>. There are none if the mesh stays as it is.</param>
/// <param name="Narrowing">How many times narrower the cells become.</param>
internal sealed record MeshGrowth(string[] Changes, double Narrowing)
{
    /// <summary>A grid comes close to any factor. A file's mesh is refined to the nearest power of four.</summary>
    public static MeshGrowth By(double factor, MeshSource mesh)
    {
        if (factor == 1) return new([], 1);
        if (mesh.Grid is not { } grid)
        {
            int levels = (int)Math.Round(Math.Log2(factor) / mesh.Dimension, MidpointRounding.AwayFromZero);
            return new([$"mesh.refine={mesh.Refine + levels}"], 1 << levels);
        }

        // The longer axes go last, and make up for the rounding of the shorter.
        var cells = new long[mesh.Dimension];
        (int axesLeft, double narrowing) = (mesh.Dimension, 1);
        foreach ((int k, GridAxis axis) in grid.Axes.Index().OrderBy(axis => axis.Item.Cells))
        {
            cells[k] = (long)Math.Round(axis.Cells * Math.Pow(Math.Max(factor, 1), 1.0 / axesLeft--));
            double ratio = (double)cells[k] / axis.Cells;
            (factor, narrowing) = (factor / ratio, Math.Max(narrowing, ratio));
        }
        return new([$"mesh.grid.cells=[{string.Join(',', cells)}]"], narrowing);
    }
}
