namespace HpcDg.Meshes;

/// <summary>The ground that a rank needs data on: unrefined cells in the order of their numbers. That of a grid is the one cell that it fills.</summary>
/// <param name="Numbers">Of all nodes of the mesh file.</param>
/// <param name="Nodes">Which of those the vertices of the cells are, ascending; null if they are all of them.</param>
internal sealed record MeshPatch(Cells Cells, Lazy<NodeNumbers> Numbers, long[]? Nodes = null)
{
    /// <summary>The number that the mesh file gives a vertex.</summary>
    public long NumberOf(int vertex) => Numbers.Value[Nodes is null ? vertex : (int)Nodes[vertex]];

    /// <summary>Whether the mesh file has a node. Its vertex is negative if it lies outside the patch.</summary>
    public bool TryFind(long number, out int vertex)
    {
        bool isKnown = Numbers.Value.TryFind(number, out int node);
        vertex = Nodes is null ? node : Array.BinarySearch(Nodes, node);
        return isKnown;
    }
}
