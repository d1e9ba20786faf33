using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>
/// Values at the nodes of a mesh file, interpolated over its cells as the depth is. It goes by place, so it holds on a refined mesh
/// and on any rank. Formulas name it before the mesh is read, and <see cref="Lay"/> comes before they are evaluated.
/// </summary>
internal sealed class NodalField(ulong digest) : Interpolant
{
    readonly List<int> near = [];
    (Cells Cells, PointTree Tree)? laid;

    public override ulong Digest => digest;

    /// <param name="cells">In the order of their numbers, which settles a tie alike on all ranks.</param>
    /// <param name="values">One for each vertex.</param>
    public void Lay(Cells cells, double[] values)
    {
        Cells valued = cells with { Vertices = [.. cells.Vertices.Select((vertex, k) => vertex with { Depth = values[k] })] };
        laid = (valued, new([.. Enumerable.Range(0, cells.Count).Select(cells.Centre)], cell => Surroundings(Outline(cell))));

        Box Outline(int cell) => Box.Around(cells.Outline(cell, stackalloc Vertex[Cells.Stride]));
    }

    /// <summary>Where a cell in this box gives values.</summary>
    public static Box Surroundings(Box cell) => cell.Widened(Polygon.Tolerance(cell, 1e-3));

    public override double At(double first, double second, Slopes by)
    {
        (Cells cells, PointTree tree) = laid!.Value;
        var point = new Vertex(first, second, 0);
        Span<Vertex> room = stackalloc Vertex[Cells.Stride];
        tree.Find(Box.Around(point), near);
        (int cell, double deepest) = (Cells.None, double.NegativeInfinity);
        foreach (int candidate in near)
        {
            double clearance = Polygon.Clearance(cells.Outline(candidate, room), point);
            if (clearance > deepest || (clearance == deepest && candidate < cell)) (cell, deepest) = (candidate, clearance);
        }
        if (cell == Cells.None) return double.NaN;

        Shape shape = cells.ShapeOf(cell);
        Span<Vertex> outline = cells.Outline(cell, room);
        ReferencePoint at = PointLocator.Invert(shape, outline, point);
        Vertex here = PointLocator.Offset(shape, outline, at);
        if (by == Slopes.None) return outline[0].Depth + here.Depth;

        Vertex r = PointLocator.Offset(shape, outline, at with { R = at.R + 1 }), s = PointLocator.Offset(shape, outline, at with { S = at.S + 1 });
        double alongR = r.Depth - here.Depth, alongS = s.Depth - here.Depth;
        return by switch
        {
            Slopes.First => (alongR * (s.Y - here.Y) - alongS * (r.Y - here.Y)) / Polygon.Turn(here, r, s),
            Slopes.Second => (alongS * (r.X - here.X) - alongR * (s.X - here.X)) / Polygon.Turn(here, r, s),
            _ => 0,
        };
    }
}
