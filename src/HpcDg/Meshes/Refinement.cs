using HpcDg.Meshes.Sharing;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>
/// Every cell split in four, each child worked out from its parent alone. Child <c>4 * cell + k</c> keeps corner k in place k, so each half
/// of a face keeps that face's number. A triangle's last child is the one in the middle. An interval has two children, numbered likewise.
/// The old vertices come first, then the middles by the lowest face that has them, then the centres; with gaps, which spare counting.
/// </summary>
internal sealed class Refinement(Topology coarse) : Topology
{
    readonly int children = 1 << coarse.Dimension;

    public override long Count { get; } = coarse.Count << coarse.Dimension;

    public override long Quads => children * coarse.Quads;

    public override long VertexCount { get; } = coarse.VertexCount + (Cells.Stride + 1) * coarse.Count;

    public override int Dimension => coarse.Dimension;

    public override Box Extent { get; } = coarse.Extent;

    public override long FewestBlocks => coarse.FewestBlocks;

    public override Cursor Open() => new Reader(coarse);

    public override Route RouteFor(long pieces) => new Descent(coarse.RouteFor(pieces), Dimension);

    public override long[]? Cuts(int parts) => coarse.Cuts(parts)?.Select(cut => children * cut).ToArray();

    public override BoundarySegment[] Segments(int boundary) => coarse.Segments(boundary);

    public override MeshPatch Around(IEnumerable<long> addresses) => coarse.Around(addresses.Select(address => address / children));

    /// <summary>Takes the children of each cell in turn.</summary>
    sealed class Descent(Route parents, int bits) : Route
    {
        public override long AddressAt(long position) => parents.AddressAt(position >> bits) << bits | position & (1 << bits) - 1;

        public override long PositionOf(long address) => parents.PositionOf(address >> bits) << bits | address & (1 << bits) - 1;
    }

    sealed class Reader(Topology coarse) : Cursor
    {
        readonly Cursor parents = coarse.Open();
        readonly int bits = coarse.Dimension;
        readonly MeshCell child = new();
        readonly CellCorner[] middles = new CellCorner[Cells.Stride];
        CellCorner centre;
        MeshCell parent = new();
        long parentAddress = -1;

        public override MeshCell At(long address)
        {
            if (address >> bits != parentAddress) Split(address >> bits);
            int k = (int)(address - (parentAddress << bits)), n = parent.Shape.Corners, next = (k + 1) % n, before = (k + n - 1) % n;
            (child.Number, child.Shape) = ((parent.Number << bits) + k, parent.Shape);
            if (k == n)
            {
                for (int face = 0; face < n; face++) (child.Corners[face], child.Links[face]) = (middles[face], Sibling((face + 1) % n, (face + 2) % n));
                return child;
            }

            // Neighbours run along a face in opposite directions, so the first half of one is the second half of the other.
            CellLink first = parent.Links[k], second = parent.Links[before];
            (child.Corners[k], child.Links[k]) = (parent.Corners[k], ChildOf(first, first.Shape.FaceEnd(first.Face)));
            if (parent.Shape == Shape.Interval)
            {
                (child.Corners[next], child.Links[next]) = (centre, Sibling(next, k));
                return child;
            }
            (child.Corners[before], child.Links[before]) = (middles[before], ChildOf(second, second.Face));
            (child.Corners[next], child.Links[next]) = (middles[k], Sibling(parent.Shape == Shape.Quad ? next : n, before));
            if (parent.Shape == Shape.Quad) (child.Corners[k ^ 2], child.Links[k ^ 2]) = (centre, Sibling(before, k));
            return child;
        }

        public override void Dispose()
        {
            parents.Dispose();
            base.Dispose();
        }

        /// <summary>Neighbours share the middle of a face, to the last bit, unless they meet across a periodic side.</summary>
        void Split(long address)
        {
            (parent, parentAddress) = (parents.At(address), address);
            long number = coarse.VertexCount + Cells.Stride * coarse.Count + parent.Number;
            if (parent.Shape != Shape.Triangle) centre = new(parent.Centre, number, number);
            for (int k = 0; k < parent.Shape.Faces && bits == 2; k++)
            {
                CellLink link = parent.Links[k];
                long own = Cells.Stride * parent.Number + k, lowest = link.IsBoundary ? own : Math.Min(own, Cells.Stride * link.Number + link.Face);
                long maker = link.IsSeam ? own : lowest;
                (Vertex from, Vertex to) = (parent.Corners[k].Place, parent.Corners[parent.Shape.FaceEnd(k)].Place);
                middles[k] = new(Polygon.Centre(maker == own ? [from, to] : [to, from]), coarse.VertexCount + maker, coarse.VertexCount + lowest);
            }
        }

        CellLink ChildOf(CellLink link, int k) =>
            link.IsBoundary ? link : link with { Number = (link.Number << bits) + k, Address = (link.Address << bits) + k };

        CellLink Sibling(int k, int face) => ChildOf(new(parent.Number, parentAddress, (byte)face, parent.Shape, IsSeam: false), k);
    }
}
