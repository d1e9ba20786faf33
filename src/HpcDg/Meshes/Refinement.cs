using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>
/// Splits every cell in four. Child <c>4 * cell + k</c> keeps corner k in place k, so each half of a face keeps that face's number.
/// A triangle's last child is the one in the middle. An interval has two children, numbered likewise.
/// </summary>
internal static class Refinement
{
    const int Children = 4;

    public static Cells Split(Cells coarse) => coarse.Dimension == 1 ? Halve(coarse) : Quarter(coarse);

    static Cells Halve(Cells coarse)
    {
        int[] corners = new int[2 * coarse.Corners.Length], across = new int[corners.Length];
        Array.Fill(corners, Cells.None);
        Array.Fill(across, Cells.None);
        for (int cell = 0; cell < coarse.Count; cell++)
        {
            for (int k = 0; k < 2; k++)
            {
                int face = Cells.Stride * cell + k, other = coarse.Across[face], inner = Face(cell, k, 1 - k);
                (corners[Kept(face)], across[Kept(face)]) = (coarse.Corners[face], other < 0 ? other : Kept(other));
                (corners[inner], across[inner]) = (coarse.Vertices.Length + cell, Face(cell, 1 - k, k));
            }
        }
        return new([.. coarse.Vertices, .. Enumerable.Range(0, coarse.Count).Select(coarse.Centre)], corners, across);

        static int Face(int cell, int child, int k) => Cells.Stride * (2 * cell + child) + k;

        static int Kept(int face) => Face(face / Cells.Stride, face % Cells.Stride, face % Cells.Stride);
    }

    static Cells Quarter(Cells coarse)
    {
        List<Vertex> vertices = [.. coarse.Vertices];
        int[] middles = AddMiddles(coarse, vertices);
        int[] corners = new int[Children * coarse.Corners.Length], across = new int[corners.Length];
        Array.Fill(corners, Cells.None);
        Array.Fill(across, Cells.None);
        for (int cell = 0; cell < coarse.Count; cell++)
        {
            bool quad = coarse.ShapeOf(cell) == Shape.Quad;
            int n = quad ? 4 : 3;
            if (quad) vertices.Add(coarse.Centre(cell));
            for (int k = 0; k < n; k++)
            {
                int face = Cells.Stride * cell + k, other = coarse.Across[face], next = (k + 1) % n;
                corners[FirstHalf(face)] = coarse.Corners[face];
                corners[Face(cell, k, next)] = corners[SecondHalf(face)] = middles[face];
                across[FirstHalf(face)] = other < 0 ? other : SecondHalf(other);
                across[SecondHalf(face)] = other < 0 ? other : FirstHalf(other);

                // Child k's next face leaves the middle of face k for the inside, where it meets a sibling.
                int inner = Face(cell, k, next), sibling = quad ? Face(cell, next, (k + 3) % n) : Face(cell, 3, (k + 2) % n);
                (across[inner], across[sibling]) = (sibling, inner);
                if (quad) corners[sibling] = vertices.Count - 1;
                else corners[Face(cell, 3, k)] = middles[face];
            }
        }
        return new([.. vertices], corners, across);

        static int Face(int cell, int child, int k) => Cells.Stride * (Children * cell + child) + k;

        static int FirstHalf(int face) => Face(face / Cells.Stride, face % Cells.Stride, face % Cells.Stride);

        int SecondHalf(int face) => Face(face / Cells.Stride, coarse.Next(face) % Cells.Stride, face % Cells.Stride);
    }

    /// <summary>The new vertex on each face. Neighbours share it, unless they meet across a periodic side.</summary>
    static int[] AddMiddles(Cells cells, List<Vertex> vertices)
    {
        var middles = new int[cells.Corners.Length];
        for (int face = 0; face < middles.Length; face++)
        {
            if (cells.Corners[face] == Cells.None) continue;
            int other = cells.Across[face];
            bool shared = other >= 0 && other < face && cells.Ends(other).To == cells.Corners[face];
            middles[face] = shared ? middles[other] : vertices.Count;
            if (!shared) vertices.Add(cells.Middle(face));
        }
        return middles;
    }
}
