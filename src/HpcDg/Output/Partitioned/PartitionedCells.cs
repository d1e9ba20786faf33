using System.Runtime.InteropServices;
using HpcDg.Meshes;
using HpcDg.Output.Hdf5;

namespace HpcDg.Output.Partitioned;

/// <summary>The cells of a partitioned mesh, read a page at a time. A cell's address is its row.</summary>
/// <param name="projection">If the places are still to be projected.</param>
internal sealed class PartitionedCells(PartitionedFile file, Projection? projection) : Topology
{
    public override long Count => file.Header.Cells;

    public override long Quads => file.Header.Quads;

    public override long VertexCount => file.Header.Nodes;

    public override Box Extent { get; } =
        Projected(new(file.Header.Extent[0], file.Header.Extent[1], file.Header.Extent[2], file.Header.Extent[3]), projection);

    public override Cursor Open() => new Reader(file, projection);

    public override long[]? Cuts(int parts) => parts == file.Header.Parts.Length - 1 ? file.Header.Parts : null;

    public override BoundarySegment[] Segments(int boundary)
    {
        return Array.ConvertAll(file.Edges(boundary), edge => new BoundarySegment(Node(edge.From), Node(edge.To)));

        BoundaryNode Node(BoundaryNode node) => projection?.ToPlane(node.X, node.Y) is var (x, y) ? new(node.Number, x, y) : node;
    }

    public override MeshPatch Around(IEnumerable<long> addresses)
    {
        var list = new CellList();
        using (Cursor cursor = Open())
        {
            Box[] boxes = [.. addresses.Distinct().Order().Select(address => NodalField.Surroundings(Outline(cursor.At(address))))];
            var tree = new PointTree(Array.ConvertAll(boxes, box => new Vertex(box.Left, box.Bottom, 0)), cell => boxes[cell]);
            for (long first = 0; first < Count; first += Page.Cells)
            {
                if (!tree.Meets(Projected(file.Pages[first / Page.Cells].Extent, projection))) continue;
                for (long address = first; address < Math.Min(first + Page.Cells, Count); address++)
                {
                    if (cursor.At(address) is var cell && tree.Meets(Outline(cell))) list.Add(cell);
                }
            }
        }
        (Cells cells, long[] vertices) = list.Close();
        return new(cells, new(file.Numbers), vertices);

        static Box Outline(MeshCell cell) => Box.Around(cell.Outline(stackalloc Vertex[Cells.Stride]));
    }

    static Box Projected(Box box, Projection? projection)
    {
        if (projection is null) return box;
        var (lower, upper) = (projection.ToPlane(box.Left, box.Bottom), projection.ToPlane(box.Right, box.Top));
        return new(lower.X, lower.Y, upper.X, upper.Y);
    }

    sealed class Reader(PartitionedFile file, Projection? projection) : Cursor
    {
        readonly Hdf5Reader tables = file.Open();
        readonly MeshCell cell = new();
        readonly List<CellRow> cells = [];
        readonly List<CellCorner> corners = [];
        (TableReader<CellRow> Cells, TableReader<VertexRow> Vertices)? opened;
        long held = -1;

        public override MeshCell At(long address)
        {
            (long page, long row) = Math.DivRem(address, Page.Cells);
            if (page != held) Turn(page);
            cells[(int)row].CopyTo(cell, CollectionsMarshal.AsSpan(corners));
            return cell;
        }

        public override void Dispose()
        {
            tables.Dispose();
            base.Dispose();
        }

        void Turn(long to) => held = file.Guard(() =>
        {
            opened ??= (tables.Table<CellRow>("cells", 0, CellRow.Members), tables.Table<VertexRow>("vertices", 0, VertexRow.Members));
            (Page page, long first) = (file.Pages[to], to * Page.Cells);
            ReadOnlySpan<CellRow> rows = opened.Value.Cells.At(first, (int)Math.Min(Page.Cells, file.Header.Cells - first));
            ReadOnlySpan<VertexRow> vertices = opened.Value.Vertices.At(page.FirstVertex, (int)page.Vertices);
            PartitionedFile.Require(Page.ChecksumOf(rows, vertices) == page.Checksum, $"the cells in rows {first} to {first + rows.Length - 1}");
            cells.Clear();
            cells.AddRange(rows);
            corners.Clear();
            foreach (VertexRow vertex in vertices)
            {
                (double x, double y) = projection?.ToPlane(vertex.X, vertex.Y) ?? (vertex.X, vertex.Y);
                corners.Add(new(new(x, y, vertex.Depth), vertex.Vertex, vertex.Joined));
            }
            return to;
        });
    }
}
