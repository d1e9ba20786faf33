using System.Numerics;
using HpcDg.Meshes.Sharing;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>
/// A row of intervals, or a grid of rectangles or boxes, numbered along x, then y, then z. It stores nothing for each cell: all follows from
/// the numbers. Triangles halve each rectangle from lower left to upper right, and the lower comes first.
/// </summary>
internal sealed class GridCells : Topology
{
    /// <summary>A rectangle's corners that its two triangles have. The face that starts at each is the rectangle's too, or the diagonal.</summary>
    static readonly int[][] Halves = [[0, 1, 2], [0, 2, 3]];

    readonly GridAxis[] axes;
    readonly Projection? projection;
    readonly Shape shape, box;
    readonly int cellsInBox;

    /// <summary>Along each axis, the step in the number of a box, and of a vertex; and last, how many there are.</summary>
    readonly long[] boxSteps, vertexSteps;

    /// <summary>For each of a box's faces, the index of the boundary that lies that way; negative if the axis is periodic.</summary>
    readonly int[] boundaries;

    public GridCells(Grid grid, Projection? projection)
    {
        (shape, box, cellsInBox) = grid.Shape == Shape.Triangle ? (grid.Shape, Shape.Quad, 2) : (grid.Shape, grid.Shape, 1);
        (axes, this.projection) = shape == Shape.Hex ? ((projection?.ToPlane(grid) ?? grid).Axes, null) : (grid.Axes, projection);
        (boxSteps, vertexSteps) = (Steps(0), Steps(1));
        string[] names = grid.BoundaryNames;
        boundaries = [.. Enumerable.Range(0, box.Faces).Select(face => box.Facing(face))
            .Select(way => Array.IndexOf(names, way.Sign < 0 ? Grid.Sides[way.Axis].Lower : Grid.Sides[way.Axis].Upper))];
        Extent = new(Place(0, 0), Place(1, 0), Place(0, axes[0].Cells), Place(1, Dimension > 1 ? axes[1].Cells : 0));

        long[] Steps(int extra) => [.. Enumerable.Range(0, axes.Length + 1).Select(k => axes[..k].Aggregate(1L, (step, axis) => step * (axis.Cells + extra)))];
    }

    public override long Count => cellsInBox * boxSteps[^1];

    public override long Quads => shape == Shape.Quad ? Count : 0;

    public override long VertexCount => vertexSteps[^1];

    public override int Dimension => axes.Length;

    public override Box Extent { get; }

    public override Cursor Open() => new Reader(this);

    public override Route RouteFor(long pieces) => Snake.Through([.. axes.Select(axis => (long)axis.Cells)], cellsInBox, pieces);

    public override long[] Cuts(int parts) => Shares.EvenCuts(Count, parts);

    public override UInt128 PlaceOnCurve(MeshCell cell) => shape == Shape.Hex
        ? HilbertCurve.InCube(
            Index(cell.Number, 0), Index(cell.Number, 1), Index(cell.Number, 2), BitOperations.Log2((uint)(axes[0].Cells | axes[1].Cells | axes[2].Cells)) + 1)
        : base.PlaceOnCurve(cell);

    public override BoundarySegment[] Segments(int boundary)
    {
        int face = Array.IndexOf(boundaries, boundary);
        (int axis, int sign) = box.Facing(face);
        long first = sign < 0 ? 0 : boxSteps[axis + 1] - boxSteps[axis];
        var cell = new MeshCell();
        return [.. Enumerable.Range(0, Dimension == 1 ? 1 : axes[1 - axis].Cells).Select(k =>
        {
            FillBox(cell, first + k * boxSteps[1 - axis]);
            return new BoundarySegment(Node(cell.Corners[face]), Node(cell.Corners[box.FaceEnd(face)]));
        })];

        static BoundaryNode Node(CellCorner corner) => new(corner.Vertex + 1, corner.Place.X, corner.Place.Y);
    }

    public override MeshPatch Around(IEnumerable<long> addresses)
    {
        (double left, double bottom, double right, double top) = Extent;
        Vertex[] corners = [new(left, bottom, 0), new(right, bottom, 0), new(right, top, 0), new(left, top, 0)];
        return new(new(corners, Dimension == 1 ? [0, 1, Cells.None, Cells.None] : [0, 1, 2, 3], Across: []), new(new NodeNumbers()));
    }

    int Index(long number, int axis) => (int)(number / boxSteps[axis] % axes[axis].Cells);

    /// <summary>In the plane, the upper of two periodic sides is the lower one moved, to the last bit, as in a file.</summary>
    double Place(int axis, int k)
    {
        if (axis >= axes.Length) return 0;
        return k == axes[axis].Cells && axes[axis].Periodic && shape != Shape.Hex ? At(0) + (At(k) - At(0)) : At(k);

        double At(int line) => projection is null ? axes[axis].Place(line)
            : axis == 0 ? projection.ToPlane(axes[0].Place(line), 0).X
            : projection.ToPlane(0, axes[1].Place(line)).Y;
    }

    void FillBox(MeshCell cell, long number)
    {
        (cell.Number, cell.Shape) = (number, box);

        // What the lower and the upper end of the box on each axis add to a corner.
        Span<(double Place, long Vertex, long Joined)> ends = stackalloc (double, long, long)[6];
        for (int face = 0; face < box.Faces; face++)
        {
            (int axis, int sign) = box.Facing(face);
            int cells = axes[axis].Cells, index = Index(number, axis), upper = sign > 0 ? 1 : 0, line = index + upper;
            ends[2 * axis + upper] = (Place(axis, line), line * vertexSteps[axis], line == cells && axes[axis].Periodic ? 0 : line * vertexSteps[axis]);

            bool isOuter = line == 0 || line == cells;
            long other = number + sign * (isOuter ? 1 - cells : 1) * boxSteps[axis];
            cell.Links[face] = isOuter && !axes[axis].Periodic
                ? CellLink.ToBoundary(boundaries[face])
                : new(other, other, (byte)box.FaceTowards(axis, -sign), box, IsSeam: isOuter);
        }
        for (int k = 0; k < box.Corners; k++)
        {
            ReferencePoint at = box.Corner(k);
            var (x, y, z) = (ends[at.R > 0 ? 1 : 0], ends[at.S > 0 ? 3 : 2], ends[at.T > 0 ? 5 : 4]);
            cell.Corners[k] = new(new(x.Place, y.Place, 0) { Z = z.Place }, x.Vertex + y.Vertex + z.Vertex, x.Joined + y.Joined + z.Joined);
        }
    }

    sealed class Reader(GridCells grid) : Cursor
    {
        readonly MeshCell whole = new() { Number = -1 }, half = new() { Shape = Shape.Triangle };

        public override MeshCell At(long address)
        {
            if (address / grid.cellsInBox != whole.Number) grid.FillBox(whole, address / grid.cellsInBox);
            if (grid.shape != Shape.Triangle) return whole;

            int upper = (int)(address % 2), diagonal = 2 - 2 * upper;
            half.Number = address;
            for (int k = 0; k < 3; k++)
            {
                (half.Corners[k], CellLink link) = (whole.Corners[Halves[upper][k]], whole.Links[Halves[upper][k]]);

                // Across any face lies a triangle of the other kind.
                long other = k == diagonal ? address ^ 1 : 2 * link.Number + 1 - upper;
                half.Links[k] = k == diagonal ? new(other, other, (byte)(2 - diagonal), Shape.Triangle, IsSeam: false)
                    : link.IsBoundary ? link
                    : new(other, other, (byte)(link.Face - 1 + upper), Shape.Triangle, link.IsSeam);
            }
            return half;
        }
    }
}
