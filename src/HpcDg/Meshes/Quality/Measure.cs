namespace HpcDg.Meshes.Quality;

/// <summary>One measure of a mesh's quality: its extreme and where that is, its median, and how many elements or nodes are poor by it.</summary>
/// <param name="Bound">Beyond which one counts as poor, if the measure has such a value.</param>
internal sealed record Measure(string Name, bool IsLeast, double Extreme, Spot Where, double Median, double? Bound, int Beyond)
{
    public static List<Measure> All(MeasuredMesh mesh)
    {
        Cells cells = mesh.Cells;
        Outline[] outlines = [.. Enumerable.Range(0, cells.Count).Select(mesh.Outline)];
        var valences = new int[cells.Vertices.Length];
        foreach (int node in cells.Corners.Where(node => node != Cells.None)) valences[node]++;
        int[] used = [.. Enumerable.Range(0, valences.Length).Where(node => valences[node] > 0)];
        List<Measure> all =
        [
            OfCells("smallest angle", isLeast: true, bound: 20, cell => outlines[cell].LeastAngle),
            OfCells("largest angle", isLeast: false, bound: 135, cell => outlines[cell].GreatestAngle),
            OfCells("aspect ratio", isLeast: false, bound: 5, cell => outlines[cell].Aspect),
            OfCells("area jump", isLeast: false, bound: 4, Jump),
            OfNodes("valence", isLeast: false, bound: 8, node => valences[node]),
            OfCells("shortest edge", isLeast: true, bound: null, cell => outlines[cell].ShortestEdge),
            OfCells("longest edge", isLeast: false, bound: null, cell => outlines[cell].LongestEdge),
        ];
        if (!mesh.HasDepth) return all;
        all.Add(OfNodes("least depth", isLeast: true, bound: 0, node => cells.Vertices[node].Depth));
        all.Add(OfNodes("greatest depth", isLeast: false, bound: null, node => cells.Vertices[node].Depth));
        return all;

        Measure OfCells(string name, bool isLeast, double? bound, Func<int, double> value) =>
            Of(name, isLeast, bound, [.. Enumerable.Range(0, cells.Count).Select(value)], mesh.Element);

        Measure OfNodes(string name, bool isLeast, double? bound, Func<int, double> value) =>
            Of(name, isLeast, bound, [.. used.Select(value)], k => mesh.Node(used[k]));

        // How many times larger the largest neighbour is.
        double Jump(int cell)
        {
            double largest = outlines[cell].Area;
            foreach (int face in cells.Across.AsSpan(Cells.Stride * cell, Cells.Stride))
            {
                if (face >= 0) largest = Math.Max(largest, outlines[face / Cells.Stride].Area);
            }
            return largest / outlines[cell].Area;
        }
    }

    static Measure Of(string name, bool isLeast, double? bound, double[] values, Func<int, Spot> spot)
    {
        double extreme = isLeast ? values.Min() : values.Max();
        Spot where = spot(Array.IndexOf(values, extreme));
        Array.Sort(values);
        return new(name, isLeast, extreme, where, values[values.Length / 2], bound, values.Count(value => isLeast ? value < bound : value > bound));
    }
}
