using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>Checks a draft's cells, turns them anticlockwise, and finds which of them share an edge.</summary>
internal static class Connectivity
{
    public static Cells Connect(MeshDraft draft)
    {
        if (draft.CellCount == 0)
        {
            throw new InputException(draft.Origin,
                "the mesh has no triangles or quads. In Gmsh, mesh in 2D, and add a Physical Surface if there is any physical group.");
        }
        var cells = new Cells([.. draft.Vertices], [.. draft.Corners], new int[draft.Corners.Count]);
        Array.Fill(cells.Across, Cells.None);
        for (int cell = 0; cell < cells.Count; cell++) Orient(cells, cell, draft);

        (int[] starts, long[] faces) = SortByLowerEnd(cells);
        for (int vertex = 0; vertex < cells.Vertices.Length; vertex++)
            JoinAt(cells, faces.AsSpan(starts[vertex]..starts[vertex + 1]), draft);
        return cells;
    }

    static void Orient(Cells cells, int cell, MeshDraft draft)
    {
        Span<Vertex> outline = cells.Outline(cell, stackalloc Vertex[Cells.Stride]);
        Box box = Box.Around(outline);
        double negligible = Polygon.Tolerance(box, MeshLimits.Thinnest) * box.Size;
        int left = 0, right = 0, corners = outline.Length;
        for (int k = 0; k < corners; k++)
        {
            double turn = Polygon.Turn(outline[k], outline[(k + 1) % corners], outline[(k + 2) % corners]);
            if (turn > negligible) left++;
            if (turn < -negligible) right++;
        }
        if (right == corners) cells.Corners.AsSpan(Cells.Stride * cell + 1, corners - 1).Reverse();
        if (left == corners || right == corners) return;

        string fault = corners == 3 || left + right == 0 ? "has no area: its corners lie on one line in x and y"
            : left == 2 && right == 2 ? "crosses itself: list its corners in order around it"
            : "is not convex: split it into two triangles";
        throw new InputException(draft.Where(cell), $"{draft.Describe(cell)} {fault}.");
    }

    /// <summary>A counting sort of the faces by their lower vertex. Each entry holds the higher vertex above the face.</summary>
    static (int[] Starts, long[] Faces) SortByLowerEnd(Cells cells)
    {
        var starts = new int[cells.Vertices.Length + 1];
        for (int face = 0; face < cells.Corners.Length; face++)
        {
            if (cells.Corners[face] != Cells.None) starts[Math.Min(cells.Corners[face], cells.Corners[cells.Next(face)])]++;
        }
        for (int vertex = 1; vertex < starts.Length; vertex++) starts[vertex] += starts[vertex - 1];

        var faces = new long[starts[^1]];
        for (int face = 0; face < cells.Corners.Length; face++)
        {
            if (cells.Corners[face] == Cells.None) continue;
            (int from, int to) = cells.Ends(face);
            faces[--starts[Math.Min(from, to)]] = (long)Math.Max(from, to) << 32 | (uint)face;
        }
        return (starts, faces);
    }

    static void JoinAt(Cells cells, Span<long> faces, MeshDraft draft)
    {
        faces.Sort();
        for (int k = 1; k < faces.Length; k++)
        {
            if (faces[k] >> 32 != faces[k - 1] >> 32) continue;
            int face = (int)faces[k], other = (int)faces[k - 1];
            bool third = cells.Across[other] >= 0;
            if (third || cells.Corners[face] != cells.Ends(other).To)
            {
                (int from, int to) = cells.Ends(face);
                string edge = $"the edge from node {draft.Numbers[from]} to node {draft.Numbers[to]}";
                string fault = third
                    ? $"is the third cell on {edge}: it overlaps one of the other two"
                    : $"overlaps {draft.Describe(other / Cells.Stride)}: both lie on the same side of {edge}";
                throw new InputException(draft.Where(face / Cells.Stride), $"{draft.Describe(face / Cells.Stride)} {fault}.");
            }
            cells.Join(face, other);
        }
    }
}
