using HpcDg.Messages;

namespace HpcDg.Meshes.Quality;

/// <summary>An element or a node, by the number and the coordinates that its file gives it.</summary>
/// <param name="Kind">"element" or "node".</param>
internal sealed record Spot(string Kind, long Number, double X, double Y);

/// <summary>A file's cells in metres, with the way back to the file's own numbers and coordinates.</summary>
internal sealed class MeasuredMesh
{
    readonly MeshDraft draft;
    readonly Cells given;

    /// <param name="inDegrees">If so, it is projected about its middle, as a case would have it.</param>
    public MeasuredMesh(MeshDraft draft, Cells cells, bool inDegrees)
    {
        (this.draft, given, Cells, IsInDegrees) = (draft, cells, cells, inDegrees);
        if (!inDegrees) return;
        Box box = Box.Around(cells.Vertices);
        if (!box.FitsDegrees) throw new InputException(draft.Origin, $"the mesh reaches {box.Reach:G7}, so it is not in longitude and latitude.");
        var projection = new Projection((box.Left + box.Right) / 2, (box.Bottom + box.Top) / 2);
        Cells = cells with { Vertices = Array.ConvertAll(cells.Vertices, Projected) };

        Vertex Projected(Vertex node) => projection.ToPlane(node.X, node.Y) is var (x, y) ? node with { X = x, Y = y } : node;
    }

    public Cells Cells { get; }

    public bool IsInDegrees { get; }

    public bool HasDepth => draft.HasDepth;

    /// <summary>A file without numbers for its cells counts them from 0, as a run does.</summary>
    public Spot Element(int cell) => new("element", draft.CellNumbers?[cell] ?? cell, given.Centre(cell).X, given.Centre(cell).Y);

    public Spot Node(int node) => new("node", draft.Numbers[node], given.Vertices[node].X, given.Vertices[node].Y);

    public Outline Outline(int cell) => Quality.Outline.Of(Cells.Outline(cell, stackalloc Vertex[Cells.Stride]));
}
