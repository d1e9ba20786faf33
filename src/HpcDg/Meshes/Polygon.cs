namespace HpcDg.Meshes;

/// <summary>Plane geometry of one cell's corners. It works on differences, so it holds far from the origin.</summary>
internal static class Polygon
{
    /// <summary>What a few operations on coordinates may lose, relative to their size.</summary>
    const double Rounding = 2e-15;

    public static Vertex Centre(ReadOnlySpan<Vertex> corners)
    {
        Vertex first = corners[0];
        double x = 0, y = 0, depth = 0;
        foreach (Vertex corner in corners[1..])
            (x, y, depth) = (x + (corner.X - first.X), y + (corner.Y - first.Y), depth + (corner.Depth - first.Depth));
        return new(first.X + x / corners.Length, first.Y + y / corners.Length, first.Depth + depth / corners.Length);
    }

    /// <summary>Twice the area of a triangle, negative if it runs clockwise.</summary>
    public static double Turn(Vertex a, Vertex b, Vertex c) => (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);

    public static double SignedArea(ReadOnlySpan<Vertex> corners) =>
        (Turn(corners[0], corners[1], corners[2]) + (corners.Length > 3 ? Turn(corners[0], corners[2], corners[3]) : 0)) / 2;

    public static double Distance(Vertex a, Vertex b) => Math.Sqrt((b.X - a.X) * (b.X - a.X) + (b.Y - a.Y) * (b.Y - a.Y));

    /// <summary>A length that counts as none in a box: a fraction of its size, and the rounding of its coordinates.</summary>
    public static double Tolerance(Box box, double fraction) => fraction * box.Size + Rounding * box.Reach;

    /// <summary>How far inside the nearest side of a convex, anticlockwise polygon a point lies; negative outside.</summary>
    public static double Clearance(ReadOnlySpan<Vertex> corners, Vertex point)
    {
        double least = double.PositiveInfinity;
        for (int k = 0, before = corners.Length - 1; k < corners.Length; before = k++)
            least = Math.Min(least, Turn(corners[before], corners[k], point) / Distance(corners[before], corners[k]));
        return least;
    }
}
