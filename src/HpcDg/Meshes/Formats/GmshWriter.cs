namespace HpcDg.Meshes.Formats;

/// <summary>Writes triangles as MSH 2.2 text, in the user's own coordinates, with named boundaries, periodic sides and any depths as a view.</summary>
internal static class GmshWriter
{
    const int Line = 1, Triangle = 2;

    /// <summary>Periodic edges whose shifts differ by less than this share lie on the same pair of curves.</summary>
    const double SameShift = 1e-6;

    public static void Write(Mesh mesh, TextWriter text)
    {
        Cells cells = mesh.AllCells();
        List<List<int>> links = PeriodicLinks(cells);

        // Gmsh keeps only what is in a physical group, so periodic sides need names too.
        List<string> names = [.. mesh.BoundaryNames];
        for (int side = 1; names.Count < Curve(links.Count) - 1; side++)
        {
            if (!names.Contains($"periodic{side}")) names.Add($"periodic{side}");
        }
        text.Write($"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{names.Count + 1}\n");
        foreach ((int index, string name) in names.Index()) text.Write($"1 {index + 1} \"{name}\"\n");
        text.Write($"2 1 \"domain\"\n$EndPhysicalNames\n$Nodes\n{cells.VertexCount}\n");
        for (int vertex = 0; vertex < cells.VertexCount; vertex++)
        {
            Vertex place = cells.Place(vertex);
            (double x, double y) = mesh.Projection?.ToDegrees(place.X, place.Y) ?? (place.X, place.Y);
            text.Write($"{vertex + 1} {x:R} {y:R} 0\n");
        }

        int[] boundary = [.. cells.BoundaryFaces()];
        int written = 0;
        text.Write($"$EndNodes\n$Elements\n{boundary.Length + 2 * links.Sum(faces => faces.Count) + cells.Count}\n");
        foreach (int face in boundary) WriteLine(face, curve: -cells.Across[face]);
        for (int link = 0; link < links.Count; link++)
        {
            foreach (int face in links[link]) WriteLine(face, Curve(link));
            foreach (int face in links[link]) WriteLine(cells.Across[face], Curve(link) + 1);
        }
        for (int cell = 0; cell < cells.Count; cell++)
            text.Write($"{++written} {Triangle} 2 1 1 {cells.VertexAt(cell, 0) + 1} {cells.VertexAt(cell, 1) + 1} {cells.VertexAt(cell, 2) + 1}\n");
        text.Write("$EndElements\n");

        if (links.Count > 0) text.Write($"$Periodic\n{links.Count}\n{string.Concat(links.Select(Describe))}$EndPeriodic\n");
        if (!mesh.HasDepth) return;
        text.Write($"$NodeData\n1\n\"depth\"\n1\n0\n3\n0\n1\n{cells.VertexCount}\n");
        for (int vertex = 0; vertex < cells.VertexCount; vertex++) text.Write($"{vertex + 1} {cells.Place(vertex).Depth:R}\n");
        text.Write("$EndNodeData\n");

        int Curve(int link) => mesh.BoundaryNames.Count + 2 * link + 1;

        void WriteLine(int face, int curve) => text.Write($"{++written} {Line} 2 {curve} {curve} {cells.Ends(face).From + 1} {cells.Ends(face).To + 1}\n");

        string Describe(List<int> faces, int link)
        {
            int[] others = [.. faces.Select(face => cells.Across[face])];
            string[] pairs = [.. faces.Concat(faces.Select(cells.Next)).Zip([.. others.Select(cells.Next), .. others], Pair).Distinct()];
            return $"1 {Curve(link)} {Curve(link) + 1}\n{pairs.Length}\n{string.Concat(pairs)}";
        }

        string Pair(int face, int other) => $"{cells.Corners[face] + 1} {cells.Corners[other] + 1}\n";
    }

    /// <summary>For each shift that joins sides, the faces of one of them.</summary>
    static List<List<int>> PeriodicLinks(Cells cells)
    {
        List<List<int>> links = [];
        for (int face = 0; face < cells.Across.Length; face++)
        {
            int other = cells.Across[face];
            if (other < face || cells.Ends(other).To == cells.Corners[face]) continue;
            if (Find(face) is { } along) along.Add(face);
            else if (Find(other) is { } against) against.Add(other);
            else links.Add([face]);
        }
        return links;

        List<int>? Find(int face) => links.Find(faces => Polygon.Distance(Shift(faces[0]), Shift(face)) <= SameShift * Polygon.Distance(Shift(face), default));

        Vertex Shift(int face)
        {
            (Vertex here, Vertex there) = (cells.Middle(face), cells.Middle(cells.Across[face]));
            return new(there.X - here.X, there.Y - here.Y, 0);
        }
    }
}
