using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>A mesh that is held whole: that of a file, or an adapted one.</summary>
/// <param name="numbers">Those that its file gives the vertices.</param>
internal sealed class ListedCells(Cells cells, NodeNumbers numbers) : Topology
{
    readonly int[] joined = cells.JoinedVertices();
    ILookup<int, int>? boundaryFaces;

    public override long Count => cells.Count;

    public override long Quads { get; } = cells.CountOf(Shape.Quad);

    public override long VertexCount => cells.VertexCount;

    public override Box Extent { get; } = Box.Around(cells.Vertices);

    public override long FewestBlocks => Count;

    public override Cursor Open() => new Reader(cells, joined);

    public override BoundarySegment[] Segments(int boundary)
    {
        boundaryFaces ??= cells.BoundaryFaces().ToLookup(face => ~cells.Across[face]);
        return [.. boundaryFaces[boundary].Select(cells.Ends).Select(ends => new BoundarySegment(Node(ends.From), Node(ends.To)))];

        BoundaryNode Node(int vertex) => new(numbers[vertex], cells.Vertices[vertex].X, cells.Vertices[vertex].Y);
    }

    public override MeshPatch Around(IEnumerable<long> addresses) => new(cells, new(numbers));

    public override Cells Whole() => cells;

    sealed class Reader(Cells cells, int[] joined) : Cursor
    {
        readonly MeshCell cell = new();

        public override MeshCell At(long address)
        {
            (cell.Number, cell.Shape) = (address, cells.ShapeOf((int)address));
            for (int k = 0; k < cell.Shape.Corners; k++)
            {
                int face = Cells.Stride * (int)address + k, vertex = cells.Corners[face], across = cells.Across[face];
                (int other, int back) = cells.Neighbour((int)address, k);
                cell.Corners[k] = new(cells.Vertices[vertex], vertex, joined[vertex]);
                cell.Links[k] = other < 0
                    ? CellLink.ToBoundary(~other)
                    : new(other, other, (byte)back, cells.ShapeOf(other), IsSeam: cells.Ends(across).To != vertex);
            }
            return cell;
        }
    }
}
