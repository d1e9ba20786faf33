using HpcDg.Meshes.Sharing;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>
/// The cells of a mesh, of which any one can be had without the others. Each has an address from 0 to <see cref="Count"/>.
/// That is also its number, unless it comes from a partitioned file, which keeps neighbours together.
/// </summary>
internal abstract class Topology
{
    public abstract long Count { get; }

    public abstract long Quads { get; }

    /// <summary>Above the number of every vertex.</summary>
    public abstract long VertexCount { get; }

    public virtual int Dimension => 2;

    public abstract Box Extent { get; }

    /// <summary>The partitioner must see at least so many blocks, because cells with consecutive addresses may lie far apart.</summary>
    public virtual long FewestBlocks => 1;

    public abstract Cursor Open();

    /// <summary>An order of the cells that falls into compact pieces when it is cut into so many.</summary>
    public virtual Route RouteFor(long pieces) => Route.ByAddress;

    /// <summary>Where each part starts on its route, and the last ends, if good parts are known without looking at the cells.</summary>
    public virtual long[]? Cuts(int parts) => null;

    /// <summary>Sorts cells along a Hilbert curve through the whole mesh.</summary>
    public virtual UInt128 PlaceOnCurve(MeshCell cell) => new(HilbertCurve.InBox(cell.Centre, Extent), (ulong)cell.Number);

    /// <summary>The edges of a boundary, before refinement.</summary>
    public abstract BoundarySegment[] Segments(int boundary);

    /// <summary>The unrefined cells at some addresses, all that touch them, and perhaps more.</summary>
    public abstract MeshPatch Around(IEnumerable<long> addresses);

    /// <summary>All cells in the order of their numbers, with the gaps between the numbers of their vertices closed.</summary>
    public virtual Cells Whole()
    {
        int[] across = new int[Cells.Stride * Count];
        Array.Fill(across, Cells.None);
        var list = new CellList();
        using Cursor cursor = Open();
        for (long address = 0; address < Count; address++)
        {
            MeshCell cell = cursor.At(address);
            list.Add(cell);
            for (int face = 0; face < cell.Shape.Faces; face++)
            {
                CellLink link = cell.Links[face];
                across[Cells.Stride * cell.Number + face] = (int)(link.IsBoundary ? link.Number : Cells.Stride * link.Number + link.Face);
            }
        }
        return list.Close().Cells with { Across = across };
    }
}
