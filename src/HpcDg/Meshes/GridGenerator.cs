using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>Rows of intervals and rectangular grids, numbered along x first. Triangles halve each rectangle from lower left to upper right.</summary>
internal static class GridGenerator
{
    public static double CellCount(Grid grid) => grid.Axes.Aggregate(grid.Shape == Shape.Triangle ? 2.0 : 1, (count, axis) => count * axis.Cells);

    public static IEnumerable<(string Lower, string Upper)> PeriodicSides(Grid grid) =>
        grid.Axes.Zip(Grid.Sides).Where(axis => axis.First.Periodic).Select(axis => axis.Second);

    public static MeshDraft Generate(Grid grid, Projection? projection, SourceLine where)
    {
        int nx = grid.X.Cells, ny = grid.Y.Cells;
        if (grid.Axes.Any(axis => axis.Cells < 1 || !(axis.From < axis.To)))
            throw new InputException(where, "each axis of a grid needs at least one cell, and must run from lower to higher.");

        var draft = new MeshDraft(where, projection);
        draft.Vertices.Capacity = (nx + 1) * (ny + 1);
        draft.CellLines.Capacity = (int)CellCount(grid);
        draft.Corners.Capacity = Cells.Stride * draft.CellLines.Capacity;
        for (int j = 0; j <= ny; j++)
        {
            for (int i = 0; i <= nx; i++) draft.AddNode(Node(i, j) + 1, grid.X.Place(i), grid.Y.Place(j), 0, where);
        }
        if (grid.Shape == Shape.Interval)
        {
            for (int i = 0; i < nx; i++) draft.AddCell([i, i + 1], where);
            draft.Edges.AddRange([new(0, 0, "left"), new(nx, nx, "right")]);
            return draft;
        }
        for (int j = 0; j < ny; j++)
        {
            for (int i = 0; i < nx; i++) AddRectangle(Node(i, j), Node(i + 1, j), Node(i + 1, j + 1), Node(i, j + 1));
        }
        AddSide("left", ny, j => Node(0, j));
        AddSide("right", ny, j => Node(nx, j));
        AddSide("bottom", nx, i => Node(i, 0));
        AddSide("top", nx, i => Node(i, ny));
        return draft;

        int Node(int i, int j) => j * (nx + 1) + i;

        void AddRectangle(int a, int b, int c, int d)
        {
            if (grid.Shape == Shape.Quad)
            {
                draft.AddCell([a, b, c, d], where);
                return;
            }
            draft.AddCell([a, b, c], where);
            draft.AddCell([a, c, d], where);
        }

        void AddSide(string name, int edges, Func<int, int> node) =>
            draft.Edges.AddRange(Enumerable.Range(0, edges).Select(k => new NamedEdge(node(k), node(k + 1), name)));
    }
}
