using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>Looks over a connected mesh from a file for what its maker may not have meant.</summary>
internal static class Survey
{
    /// <summary>An edge touches a cell from this far outside to this far inside, relative to its width. Deeper, they overlap.</summary>
    const double Touching = 1e-6, Overlapping = 1e-2;

    /// <summary>Meshes in metres mostly start at the origin, and few coasts lie this close to 0 degrees north and east.</summary>
    const double FarFromOrigin = 5;

    /// <param name="walls">The boundaries that are neither joined nor given a condition.</param>
    public static void Inspect(MeshDraft draft, Cells cells, Boundaries boundaries, IEnumerable<string> walls)
    {
        CheckOverlap(draft, cells, boundaries);
        NoteDegrees(draft, cells);
        NotePeriodicNames(draft, walls);
    }

    public static bool LooksLikeDegrees(Cells cells) => Box.Around(cells.Vertices) is { FitsDegrees: true } box
        && (!box.Meets(default(Box).Widened(FarFromOrigin)) || cells.Vertices.Any(vertex => vertex.Depth > box.Size));

    /// <summary>Finds cells that overlap or touch without sharing nodes, since one's boundary then runs through the other.</summary>
    static void CheckOverlap(MeshDraft draft, Cells cells, Boundaries boundaries)
    {
        Vertex[] middles = [.. boundaries.Faces.Select(cells.Middle)];
        var tree = new PointTree(middles);
        List<int> near = [];
        Vertex? seam = null;
        Span<Vertex> room = stackalloc Vertex[Cells.Stride];
        for (int cell = 0; cell < cells.Count; cell++)
        {
            Span<Vertex> outline = cells.Outline(cell, room);
            Box box = Box.Around(outline);
            double width = Polygon.SignedArea(outline) / box.Size;
            tree.Find(box.Widened(Touching * width), near);
            foreach (int k in near)
            {
                int other = boundaries.Faces[k] / Cells.Stride;
                double clearance = Polygon.Clearance(outline, middles[k]);
                if (other == cell || clearance < -Touching * width) continue;
                if (clearance > Overlapping * width)
                {
                    throw new InputException(draft.Where(other), $"{draft.Describe(other)} overlaps {draft.Describe(cell)} "
                        + $"near {Place(middles[k])}. Is a surface meshed twice, or a hole not cut out?");
                }
                seam ??= middles[k];
            }
        }
        if (seam is { } where)
        {
            draft.Notes.Add($"Cells near {Place(where)} touch without sharing their nodes, so a boundary parts them. "
                + "If water should pass there, merge the nodes (in Gmsh: Coherence Mesh).");
        }

        string Place(Vertex point) => Wording.Place(point.X, point.Y, draft.Projection);
    }

    static void NoteDegrees(MeshDraft draft, Cells cells)
    {
        if (draft.Projection is not null || !LooksLikeDegrees(cells)) return;
        Box box = Box.Around(cells.Vertices);
        draft.Notes.Add("The coordinates look like degrees, but count as metres unless the case has a projection, such as "
            + $"mesh.projection = {{ lon = {(box.Left + box.Right) / 2:F2}, lat = {(box.Bottom + box.Top) / 2:F2} }}.");
    }

    /// <summary>PyFR marks periodic sides by their names alone.</summary>
    static void NotePeriodicNames(MeshDraft draft, IEnumerable<string> walls)
    {
        HashSet<string> names = [.. walls];
        string[] pairs =
        [
            .. from name in names.Order(StringComparer.Ordinal)
               where name.StartsWith("periodic", StringComparison.Ordinal) && name is [.., '_' or '-', 'l']
               where names.Contains($"{name[..^1]}r")
               select $"[\"{name}\", \"{name[..^1]}r\"]",
        ];
        if (pairs.Length > 0)
            draft.Notes.Add($"Sides only named periodic are walls. To join them, set mesh.periodic = [{string.Join(", ", pairs)}].");
    }
}
