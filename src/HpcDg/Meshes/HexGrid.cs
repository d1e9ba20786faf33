using System.Numerics;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>A grid of boxes, numbered along x, then y, then z. It stores nothing for each cell: how they meet follows from their numbers.</summary>
internal sealed class HexGrid : ITopology
{
    readonly GridAxis[] axes;

    /// <summary>Along each axis, the step in the number of a cell, and of a vertex.</summary>
    readonly int[] cellSteps, vertexSteps;

    /// <summary>For each axis that is not periodic, the index of the boundary at its lower end.</summary>
    readonly int[] lowerBoundaries;

    public HexGrid(Grid grid, MeshSource source, IReadOnlySet<string> conditioned)
    {
        SourceLine where = source.Where;
        axes = [.. (source.Projection?.ToPlane(grid) ?? grid).Axes.Select(axis => axis with { Cells = axis.Cells << source.Refine })];
        (cellSteps, vertexSteps) = (Steps(0), Steps(1));
        lowerBoundaries = [.. Enumerable.Range(0, 3).Select(axis => 2 * axes[..axis].Count(earlier => !earlier.Periodic))];
        string[] joined = [.. GridGenerator.PeriodicSides(grid).SelectMany(sides => new[] { sides.Lower, sides.Upper })];
        BoundaryNames = [.. Grid.Sides.SelectMany(sides => new[] { sides.Lower, sides.Upper }).Except(joined)];

        if (joined.FirstOrDefault(conditioned.Contains) is { } name) throw PeriodicSides.Conditioned(name, where);
        foreach ((GridAxis axis, char letter) in axes.Zip("xyz"))
        {
            var extent = new Box(axis.From, 0, axis.To, 0);
            if (extent.Reach > MeshLimits.LargestValue) throw new InputException(where, $"the grid's {letter} is beyond {MeshLimits.LargestValue:0e0}.");
            if (!(extent.Size / axis.Cells > Math.Max(Polygon.Tolerance(extent, 0), 1 / MeshLimits.LargestValue)))
                throw new InputException(where, $"the grid's cells have no length along {letter}, to within rounding.");
        }

        int[] Steps(int extra) => [1, axes[0].Cells + extra, (axes[0].Cells + extra) * (axes[1].Cells + extra)];
    }

    public string[] BoundaryNames { get; }

    public int Count => cellSteps[2] * axes[2].Cells;

    public int Dimension => 3;

    public int VertexCount => vertexSteps[2] * (axes[2].Cells + 1);

    public Shape ShapeOf(int cell) => Shape.Hex;

    public Vertex Centre(int cell)
    {
        return new(Middle(0), Middle(1), 0) { Z = Middle(2) };

        double Middle(int axis) => axes[axis].Middle(CellIndex(cell, axis));
    }

    public int VertexAt(int cell, int corner)
    {
        int vertex = 0;
        for (int axis = 0; axis < 3; axis++) vertex += vertexSteps[axis] * (CellIndex(cell, axis) + (Shape.Hex.Corner(corner)[axis] > 0 ? 1 : 0));
        return vertex;
    }

    public Vertex Place(int vertex)
    {
        return new(Along(0), Along(1), 0) { Z = Along(2) };

        double Along(int axis) => axes[axis].Place(VertexIndex(vertex, axis));
    }

    public (int Cell, int Face) Neighbour(int cell, int face)
    {
        (int axis, int sign) = Shape.Hex.Facing(face);
        int index = CellIndex(cell, axis), next = (index + sign + axes[axis].Cells) % axes[axis].Cells;
        return next == index + sign || axes[axis].Periodic
            ? (cell + (next - index) * cellSteps[axis], Shape.Hex.FaceTowards(axis, -sign))
            : (~(lowerBoundaries[axis] + (sign > 0 ? 1 : 0)), 0);
    }

    public int[] JoinedVertices()
    {
        int[] lowest = [.. Enumerable.Range(0, VertexCount)];
        for (int axis = 0; axis < 3; axis++)
        {
            for (int vertex = 0; vertex < lowest.Length && axes[axis].Periodic; vertex++)
            {
                if (VertexIndex(vertex, axis) == axes[axis].Cells) lowest[vertex] -= axes[axis].Cells * vertexSteps[axis];
            }
        }
        return lowest;
    }

    public int[] AlongCurve(int[] cells)
    {
        int bits = BitOperations.Log2((uint)axes.Max(axis => axis.Cells)) + 1;
        Array.Sort(Array.ConvertAll(cells, cell => HilbertCurve.InCube(CellIndex(cell, 0), CellIndex(cell, 1), CellIndex(cell, 2), bits)), cells);
        return cells;
    }

    int CellIndex(int cell, int axis) => cell / cellSteps[axis] % axes[axis].Cells;

    int VertexIndex(int vertex, int axis) => vertex / vertexSteps[axis] % (axes[axis].Cells + 1);
}
