using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>Gathers cells in one or two dimensions, in any order, and lists them and their vertices by their numbers.</summary>
internal sealed class CellList
{
    readonly List<long> numbers = [], corners = [];
    readonly Dictionary<long, Vertex> places = [];

    public void Add(MeshCell cell)
    {
        numbers.Add(cell.Number);
        for (int k = 0; k < Cells.Stride; k++) corners.Add(k < cell.Shape.Corners ? cell.Corners[k].Vertex : Cells.None);
        foreach (CellCorner corner in cell.Corners.AsSpan(0, cell.Shape.Corners)) places[corner.Vertex] = corner.Place;
    }

    /// <summary>The cells, not connected, and the global number of each of their vertices.</summary>
    public (Cells Cells, long[] Vertices) Close()
    {
        long[] vertices = [.. places.Keys.Order()];
        int[] order = [.. Enumerable.Range(0, numbers.Count)], local = new int[corners.Count];
        Array.Sort(numbers.ToArray(), order);
        for (int face = 0; face < local.Length; face++)
        {
            long vertex = corners[Cells.Stride * order[face / Cells.Stride] + face % Cells.Stride];
            local[face] = vertex == Cells.None ? Cells.None : Array.BinarySearch(vertices, vertex);
        }
        return (new(Array.ConvertAll(vertices, vertex => places[vertex]), local, Across: []), vertices);
    }
}
