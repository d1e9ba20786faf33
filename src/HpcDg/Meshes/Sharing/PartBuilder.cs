using System.Runtime.InteropServices;
using HpcDg.Numerics;

namespace HpcDg.Meshes.Sharing;

/// <summary>Makes one rank's part from its own cells alone. It goes through them twice: to put them in order, and to copy them.</summary>
internal static class PartBuilder
{
    public static MeshPart Build(Mesh mesh, Shares shares, int rank)
    {
        using Cursor cursor = mesh.Topology.Open();
        int[] elements = AlongCurve(mesh.Topology, cursor, shares, rank);
        (int cornersEach, int facesEach) = MeshPart.Strides(mesh.Topology.Dimension);
        (long[] numbers, long[] addresses, Shape[] shapes) = (new long[elements.Length], new long[elements.Length], new Shape[elements.Length]);
        (int[] corners, FaceLink[] links) = (new int[cornersEach * elements.Length], new FaceLink[facesEach * elements.Length]);
        (Dictionary<long, int> known, List<Vertex> vertices, List<long> vertexNumbers) = ([], [], []);
        foreach ((int index, long address) in shares.Addresses(rank).Index())
        {
            (int element, MeshCell cell) = (elements[index], cursor.At(address));
            (numbers[element], addresses[element], shapes[element]) = (cell.Number, address, cell.Shape);
            for (int k = 0; k < cell.Shape.Corners; k++) corners[cornersEach * element + k] = Local(cell.Corners[k]);
            for (int k = 0; k < cell.Shape.Faces; k++) links[facesEach * element + k] = Link(cell.Links[k]);
        }
        return new(mesh.Count, mesh.BoundaryNames, numbers, shapes, [.. vertices], [.. vertexNumbers], corners, links)
        {
            Dimension = mesh.Topology.Dimension,
            Projection = mesh.Projection,
            Addresses = addresses.AsSpan().SequenceEqual(numbers) ? null : addresses,
        };

        int Local(CellCorner corner)
        {
            ref int local = ref CollectionsMarshal.GetValueRefOrAddDefault(known, corner.Vertex, out bool isKnown);
            if (isKnown) return local;
            vertices.Add(corner.Place);
            vertexNumbers.Add(corner.Joined);
            return local = vertices.Count - 1;
        }

        FaceLink Link(CellLink link)
        {
            if (link.IsBoundary) return new(-1, rank, (int)~link.Number, 0);
            (int owner, long index) = shares.Find(link.Address);
            return new(link.Number, owner, owner == rank ? elements[index] : Cells.None, link.Face);
        }
    }

    /// <summary>For each of the part's addresses, its place along the curve.</summary>
    public static int[] AlongCurve(Topology cells, Cursor cursor, Shares shares, int rank)
    {
        int count = checked((int)shares.CountOf(rank));
        (UInt128[] places, int[] order, int[] elements) = (new UInt128[count], [.. Enumerable.Range(0, count)], new int[count]);
        foreach ((int index, long address) in shares.Addresses(rank).Index()) places[index] = cells.PlaceOnCurve(cursor.At(address));
        Array.Sort(places, order);
        for (int element = 0; element < count; element++) elements[order[element]] = element;
        return elements;
    }
}
