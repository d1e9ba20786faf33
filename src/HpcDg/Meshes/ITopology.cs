using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>All cells of a mesh and how they meet, as far as sharing them among ranks needs to know.</summary>
internal interface ITopology
{
    int Count { get; }

    int Dimension { get; }

    int VertexCount { get; }

    Shape ShapeOf(int cell);

    Vertex Centre(int cell);

    /// <summary>The number of the vertex at a corner. Each of two periodic sides has its own.</summary>
    int VertexAt(int cell, int corner);

    Vertex Place(int vertex);

    /// <summary>The cell across a face, and which of its faces that is. On a boundary the cell is the complement of that boundary's index.</summary>
    (int Cell, int Face) Neighbour(int cell, int face);

    /// <summary>For each vertex, the lowest of those that periodic sides make one with it.</summary>
    int[] JoinedVertices();

    /// <summary>Sorts cells, in place, along a Hilbert curve through the whole mesh.</summary>
    int[] AlongCurve(int[] cells);
}
