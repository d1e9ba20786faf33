using System.Numerics;
using HpcDg.Numerics;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A point of the element that is being filled, and where it has come from.</summary>
internal readonly record struct Tie(double R, double S, Complex From)
{
    public Tie Towards(Tie other, double share) => new(R + share * (other.R - R), S + share * (other.S - S), From + share * (other.From - From));
}

/// <summary>A quadrilateral, or with two equal corners a triangle, of an element's reference square that comes from one cell.</summary>
/// <param name="Source">Null if it comes from beyond an open boundary.</param>
internal readonly record struct Piece(Tie A, Tie B, Tie C, Tie D, Spot? Source)
{
    /// <summary>The point that a rule's point stands for, and the Jacobian there.</summary>
    public (double R, double S, double Jacobian) At(ReferencePoint point)
    {
        double x = (1 + point.R) / 2, y = (1 + point.S) / 2, twistR = A.R - B.R + C.R - D.R, twistS = A.S - B.S + C.S - D.S;
        double rx = B.R - A.R + y * twistR, sx = B.S - A.S + y * twistS, ry = D.R - A.R + x * twistR, sy = D.S - A.S + x * twistS;
        return (A.R + x * rx + y * (D.R - A.R), A.S + x * sx + y * (D.S - A.S), (rx * sy - ry * sx) / 4);
    }
}

/// <summary>
/// Cuts a polygon by the cells that it has come from. What lies beyond a face is handed to the cell there, which cuts it in turn,
/// so the pieces fill the polygon exactly, whatever its shape upstream.
/// </summary>
internal sealed class Overlap(Atlas atlas, Current current)
{
    public List<Piece> Pieces { get; } = new(capacity: 1024);

    /// <summary>Adds the pieces of an anticlockwise polygon, starting from a cell near it.</summary>
    public void Cut(scoped ReadOnlySpan<Tie> polygon, Spot spot, int hops = 0)
    {
        Edge[] edges = spot.Cell.Edges;
        // Boundaries come last: the line of one may run on into the mesh.
        for (int turn = 0; turn < 2 * edges.Length && hops < Trajectories.MostHops; turn++)
        {
            int face = turn % edges.Length;
            if (turn < edges.Length ? edges[face].Link.IsBoundary : !current.IsOpen(spot.Cell, face)) continue;
            (double furthest, int crossings) = Survey(polygon, edges[face], spot.Offset);
            if (furthest <= Trajectories.Slack * spot.Cell.Size) continue;

            if (crossings > 2)
            {
                for (int k = 2; k < polygon.Length; k++) CutTriangle(polygon[0], polygon[k - 1], polygon[k], spot, hops);
            }
            else if (crossings == 0)
            {
                HandOn(polygon, spot, face, hops);
            }
            else
            {
                Split(polygon, spot, face, hops);
            }
            return;
        }
        Add(polygon, spot);
    }

    static (double Furthest, int Crossings) Survey(ReadOnlySpan<Tie> polygon, in Edge edge, Complex offset)
    {
        (double furthest, double last, int crossings) = (0, edge.Beyond(polygon[^1].From + offset), 0);
        foreach (Tie tie in polygon)
        {
            double beyond = edge.Beyond(tie.From + offset);
            if (beyond > 0 != last > 0) crossings++;
            (furthest, last) = (Math.Max(furthest, beyond), beyond);
        }
        return (furthest, crossings);
    }

    void CutTriangle(Tie a, Tie b, Tie c, Spot spot, int hops) => Cut([a, b, c], spot, hops + 1);

    /// <summary>Sutherland and Hodgman's clipping, keeping both sides.</summary>
    void Split(ReadOnlySpan<Tie> polygon, Spot spot, int face, int hops)
    {
        Span<Tie> inside = stackalloc Tie[polygon.Length + 1], outside = stackalloc Tie[polygon.Length + 1];
        (int kept, int passed, Edge edge, Tie last) = (0, 0, spot.Cell.Edges[face], polygon[^1]);
        foreach (Tie tie in polygon)
        {
            double before = edge.Beyond(last.From + spot.Offset), beyond = edge.Beyond(tie.From + spot.Offset);
            if (before > 0 != beyond > 0) inside[kept++] = outside[passed++] = last.Towards(tie, before / (before - beyond));
            if (beyond > 0) outside[passed++] = tie;
            else inside[kept++] = tie;
            last = tie;
        }
        HandOn(outside[..passed], spot, face, hops);
        Cut(inside[..kept], spot, hops + 1);
    }

    void HandOn(ReadOnlySpan<Tie> polygon, Spot spot, int face, int hops)
    {
        if (atlas.Across(spot, face) is { } next) Cut(polygon, next, hops + 1);
        else Add(polygon, source: null);
    }

    /// <summary>A fan from the lowest corner, which leaves a rectangle with its own axes.</summary>
    void Add(ReadOnlySpan<Tie> polygon, Spot? source)
    {
        int n = polygon.Length, first = 0;
        for (int k = 1; k < n; k++)
        {
            if (polygon[k].R + polygon[k].S < polygon[first].R + polygon[first].S) first = k;
        }
        for (int k = 1; k + 1 < n; k += 2)
            Pieces.Add(new(polygon[first], polygon[(first + k) % n], polygon[(first + k + 1) % n], polygon[(first + Math.Min(k + 2, n - 1)) % n], source));
    }
}
