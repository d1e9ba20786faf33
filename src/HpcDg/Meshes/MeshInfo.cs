using HpcDg.Meshes.Formats;
using HpcDg.Meshes.Quality;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>What a mesh file holds, in its own units, with no periodic side joined.</summary>
/// <param name="Nodes">All that the file lists, whether or not they are corners of a cell.</param>
/// <param name="Area">With straight edges between the corners.</param>
/// <param name="BoundaryEdges">The edges that have one cell.</param>
/// <param name="Boundaries">How many of those have each name, in the file's order. An edge with two names counts for both.</param>
/// <param name="Measured">Null for a partitioned mesh, which may be too large to hold.</param>
internal sealed record MeshInfo(
    string Format, int Nodes, int Triangles, int Quads, double Area, int BoundaryEdges, OrderedDictionary<string, int> Boundaries,
    IReadOnlyList<string> Notes, MeasuredMesh? Measured = null)
{
    /// <param name="inDegrees">Null to go by the look of the coordinates, and by SCHISM's name for a mesh in degrees.</param>
    public static MeshInfo Of(string file, Vertical? z = null, bool? inDegrees = null)
    {
        MeshDraft draft = MeshFile.Read(file, projection: null, z: z, keepsCellNumbers: true);
        Cells cells = Connectivity.Connect(draft);
        var boundaries = new Boundaries(draft, cells);
        Survey.Inspect(draft, cells, boundaries, walls: boundaries.Names);
        if (draft.PeriodicCurves.Count > 0)
            draft.Notes.Add("The file has periodic sides, which a run joins unless one is given a condition.");

        int quads = cells.CountOf(Shape.Quad);
        double area = Enumerable.Range(0, cells.Count)
            .Sum(cell => Polygon.SignedArea(cells.Outline(cell, stackalloc Vertex[Cells.Stride])));
        return new(
            draft.Format, cells.Vertices.Length, cells.Count - quads, quads, area, boundaries.Faces.Length,
            boundaries.EdgeCounts, draft.Notes,
            new(draft, cells, inDegrees ?? (Survey.LooksLikeDegrees(cells) || (Path.GetExtension(file) == ".ll" && Box.Around(cells.Vertices).FitsDegrees))));
    }
}
