using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Meshes;

/// <summary>Finds the elements that hold given points.</summary>
internal static class PointLocator
{
    /// <summary>How far outside an element a point may lie, relative to the element's size.</summary>
    const double Slack = 1e-9;

    /// <summary>With a projection, this much more: a place written to ten decimals of a degree.</summary>
    const double SlackOfDegrees = 1e-10 * Projection.MetresPerDegreeNorth;

    const int MostNewtonSteps = 50;

    public static (int Element, ReferencePoint At)?[] Locate(MeshPart part, IReadOnlyList<(double X, double Y)> points) =>
        Locate(part, [.. points.Select(point => new Vertex(point.X, point.Y, 0))]);

    /// <summary>Collective. The points that belong to this rank's elements, by their index. One outside the mesh is refused.</summary>
    public static List<(int Point, int Element, ReferencePoint At)> Own(
        MeshPart mesh, IReadOnlyList<(string Name, SourceLine Where, Vertex Place)> points, Communicator ranks)
    {
        (int Element, ReferencePoint At)?[] found = Locate(mesh, [.. points.Select(point => point.Place)]);
        long[] lowest = [.. found.Select(place => place is { } here ? mesh.Number(here.Element) : long.MaxValue)];
        ranks.Reduce(lowest, Reduction.Min);

        List<(int, int, ReferencePoint)> own = [];
        foreach ((int k, (string name, SourceLine where, Vertex place)) in points.Index())
        {
            string axes = mesh.Projection is null ? "" : " Places are [lon, lat], in degrees east and north, and must be within the mesh's coastline.";
            if (lowest[k] == long.MaxValue) throw new InputException(where, $"{name} at {mesh.Describe(place)} is outside the mesh.{axes}");
            if (found[k] is var (element, at) && mesh.Number(element) == lowest[k]) own.Add((k, element, at));
        }
        return own;
    }

    /// <summary>For each projected point, the local element of lowest global number that holds it to within rounding.</summary>
    public static (int Element, ReferencePoint At)?[] Locate(MeshPart part, IReadOnlyList<Vertex> points)
    {
        var located = new (int Element, ReferencePoint At)?[points.Count];
        int[] finite = [.. Enumerable.Range(0, points.Count).Where(k => double.IsFinite(points[k].X) && double.IsFinite(points[k].Y))];
        if (finite.Length == 0) return located;
        Vertex[] places = [.. finite.Select(k => points[k])];
        var tree = new PointTree(places);

        List<int> near = [];
        Span<Vertex> room = stackalloc Vertex[ShapeGeometry.MostCorners];
        for (int element = 0; element < part.Count; element++)
        {
            // A hexahedron is found by the quad that it stands on.
            Shape plan = part.Dimension == 3 ? Shape.Quad : part.Shape(element);
            Span<Vertex> outline = room[..plan.Corners];
            for (int k = 0; k < outline.Length; k++) outline[k] = part.Corner(element, k);
            Box box = Box.Around(outline);
            double slack = Polygon.Tolerance(box, Slack) + (part.Projection is null ? 0 : SlackOfDegrees);
            tree.Find(box.Widened(slack), near);
            foreach (int k in near)
            {
                if (located[finite[k]] is var (earlier, _) && part.Number(earlier) < part.Number(element)) continue;
                if (Level(part, element, places[k].Z) is { } level && Polygon.Clearance(outline, places[k]) >= -slack)
                    located[finite[k]] = (element, Invert(plan, outline, places[k]) with { T = level });
            }
        }
        return located;
    }

    /// <summary>An element's T at a height, or null if it does not reach there.</summary>
    static double? Level(MeshPart part, int element, double z)
    {
        if (part.Dimension < 3) return 0;
        (double low, double high) = (part.Corner(element, 0).Z, part.Corner(element, 4).Z);
        double slack = Polygon.Tolerance(new(low, 0, high, 0), Slack);
        return z >= low - slack && z <= high + slack ? Math.Clamp(2 * (z - low) / (high - low) - 1, -1, 1) : null;
    }

    /// <summary>Newton's method on the element's map, kept inside the element, where a convex one's Jacobian is positive.</summary>
    public static ReferencePoint Invert(Shape shape, ReadOnlySpan<Vertex> outline, Vertex point)
    {
        if (shape == Shape.Interval) return Inside(shape, 2 * (point.X - outline[0].X) / (outline[1].X - outline[0].X) - 1, 0);
        ReferencePoint at = shape.Centre;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            // The map is linear in each coordinate, so a unit step gives its derivative exactly.
            Vertex here = Offset(shape, outline, at), target = new(point.X - outline[0].X, point.Y - outline[0].Y, 0);
            Vertex alongR = Offset(shape, outline, at with { R = at.R + 1 }), alongS = Offset(shape, outline, at with { S = at.S + 1 });
            double jacobian = Polygon.Turn(here, alongR, alongS);
            ReferencePoint next = Inside(
                shape, at.R + Polygon.Turn(here, target, alongS) / jacobian, at.S + Polygon.Turn(here, alongR, target) / jacobian);
            if (Math.Abs(next.R - at.R) + Math.Abs(next.S - at.S) < 1e-14) return next;
            at = next;
        }
        return at;
    }

    /// <summary>Place and depth at a point, less those of the first corner.</summary>
    public static Vertex Offset(Shape shape, ReadOnlySpan<Vertex> outline, ReferencePoint at)
    {
        double x = 0, y = 0, depth = 0;
        for (int k = 1; k < outline.Length; k++)
        {
            x += shape.CornerWeight(k, at) * (outline[k].X - outline[0].X);
            y += shape.CornerWeight(k, at) * (outline[k].Y - outline[0].Y);
            depth += shape.CornerWeight(k, at) * (outline[k].Depth - outline[0].Depth);
        }
        return new(x, y, depth);
    }

    static ReferencePoint Inside(Shape shape, double r, double s)
    {
        double excess = shape == Shape.Triangle ? Math.Max(0, r + s) / 2 : 0;
        return new(Math.Clamp(r - excess, -1, 1), Math.Clamp(s - excess, -1, 1));
    }
}
