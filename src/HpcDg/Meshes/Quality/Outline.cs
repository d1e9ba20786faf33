namespace HpcDg.Meshes.Quality;

/// <summary>The measures of one convex, anticlockwise cell. Angles are in degrees.</summary>
/// <param name="Aspect">The longest edge over the height above it, scaled to 1 for an equilateral triangle or a square.</param>
/// <param name="Deepest">Of its corners.</param>
internal readonly record struct Outline(
    double Area, double Perimeter, double ShortestEdge, double LongestEdge, double LeastAngle, double GreatestAngle, double Aspect, double Deepest)
{
    public static Outline Of(ReadOnlySpan<Vertex> corners)
    {
        double perimeter = 0, shortest = double.MaxValue, longest = 0, least = 180, greatest = 0, deepest = double.MinValue;
        for (int k = 0; k < corners.Length; k++)
        {
            Vertex at = corners[k], next = corners[(k + 1) % corners.Length], before = corners[(k + corners.Length - 1) % corners.Length];
            double edge = Polygon.Distance(at, next), along = (next.X - at.X) * (before.X - at.X) + (next.Y - at.Y) * (before.Y - at.Y);
            double angle = double.RadiansToDegrees(Math.Atan2(Polygon.Turn(at, next, before), along));
            (perimeter, shortest, longest) = (perimeter + edge, Math.Min(shortest, edge), Math.Max(longest, edge));
            (least, greatest, deepest) = (Math.Min(least, angle), Math.Max(greatest, angle), Math.Max(deepest, at.Depth));
        }
        double area = Polygon.SignedArea(corners);
        return new(area, perimeter, shortest, longest, least, greatest, longest * longest / area * (corners.Length == 3 ? Math.Sqrt(3) / 4 : 1), deepest);
    }
}
