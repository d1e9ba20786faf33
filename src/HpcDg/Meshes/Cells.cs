using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>All cells of a mesh in one or two dimensions and how they meet, in flat arrays. Face <c>4 * cell + k</c> starts at corner k.</summary>
/// <param name="Corners">For each face the vertex that it starts at; <see cref="None"/> in the places that a cell does not need.</param>
/// <param name="Across">For each face the neighbour's face, or on a boundary the complement of that boundary's index.</param>
internal sealed record Cells(Vertex[] Vertices, int[] Corners, int[] Across)
{
    public const int Stride = ShapeGeometry.MostCorners;
    public const int None = -1;

    public int Count => Corners.Length / Stride;

    public Shape ShapeOf(int cell) =>
        Corners[Stride * cell + 3] != None ? Shape.Quad : Corners[Stride * cell + 2] != None ? Shape.Triangle : Shape.Interval;

    public int VertexCount => Vertices.Length;

    public int VertexAt(int cell, int corner) => Corners[Stride * cell + corner];

    public Vertex Place(int vertex) => Vertices[vertex];

    /// <summary>The cell across a face, and which of its faces that is. On a boundary the cell is the complement of that boundary's index.</summary>
    public (int Cell, int Face) Neighbour(int cell, int face) => Across[Stride * cell + face] switch
    {
        < 0 and var boundary => (boundary, 0),
        var other => Math.DivRem(other, Stride),
    };

    public int CountOf(Shape shape) => Enumerable.Range(0, Count).Count(cell => ShapeOf(cell) == shape);

    /// <summary>The face of the same cell that starts where this one ends.</summary>
    public int Next(int face) => face - face % Stride + ShapeOf(face / Stride).FaceEnd(face % Stride);

    public (int From, int To) Ends(int face) => (Corners[face], Corners[Next(face)]);

    public Vertex Middle(int face) => Polygon.Centre([Vertices[Corners[face]], Vertices[Corners[Next(face)]]]);

    public Vertex Centre(int cell) => Polygon.Centre(Outline(cell, stackalloc Vertex[Stride]));

    /// <summary>A cell's corners, copied to the start of <paramref name="room"/>.</summary>
    public Span<Vertex> Outline(int cell, Span<Vertex> room)
    {
        Span<Vertex> outline = room[..ShapeOf(cell).Corners];
        for (int k = 0; k < outline.Length; k++) outline[k] = Vertices[Corners[Stride * cell + k]];
        return outline;
    }

    public void Join(int face, int other) => (Across[face], Across[other]) = (other, face);

    /// <summary>For each vertex, the lowest of those that periodic sides make one with it.</summary>
    public int[] JoinedVertices()
    {
        int[] lower = [.. Enumerable.Range(0, Vertices.Length)];
        for (int face = 0; face < Across.Length; face++)
        {
            if (Across[face] < 0) continue;
            int here = Lowest(Corners[face]), there = Lowest(Ends(Across[face]).To);
            lower[Math.Max(here, there)] = Math.Min(here, there);
        }
        for (int vertex = 0; vertex < lower.Length; vertex++) lower[vertex] = lower[lower[vertex]];
        return lower;

        int Lowest(int vertex)
        {
            while (lower[vertex] != vertex) vertex = lower[vertex];
            return vertex;
        }
    }

    public IEnumerable<int> BoundaryFaces() => Enumerable.Range(0, Across.Length).Where(face => Across[face] < 0 && Corners[face] != None);
}
