using HpcDg.Formulas;
using HpcDg.Meshes;

namespace HpcDg.Cases.Data;

/// <summary>Which values of a lattice a mesh lies on.</summary>
internal static class Coverage
{
    /// <summary>What coordinates written to six digits may be off by, at an interval, if that is a small part of it.</summary>
    public static double Rounding(Knots knots, int interval) =>
        Math.Min(0.01 * (knots[interval + 1] - knots[interval]), 5e-6 * Math.Max(Math.Abs(knots[0]), Math.Abs(knots[^1])));

    /// <summary>A hole that is the nearest point of the lattice to some part of a cell, within the lattice's extent if that is given.</summary>
    public static (int Column, int Row)? HoleUnder(Cells cells, Raster raster, Box? extent)
    {
        Span<Vertex> room = stackalloc Vertex[Cells.Stride];
        for (int cell = 0; cell < cells.Count && raster.HasHoles; cell++)
        {
            Span<Vertex> outline = cells.Outline(cell, room);
            Box box = Box.Around(outline);
            if (extent?.Meets(box) == false) continue;
            for (int row = raster.Y.Interval(box.Bottom), top = raster.Y.Interval(box.Top) + 1; row <= top; row++)
            {
                for (int column = raster.X.Interval(box.Left), right = raster.X.Interval(box.Right) + 1; column <= right; column++)
                {
                    if (!double.IsNaN(raster[column, row])) continue;
                    var ((west, east), (south, north)) = (Nearest(raster.X, column), Nearest(raster.Y, row));
                    var part = new Box(Math.Max(west, box.Left), Math.Max(south, box.Bottom), Math.Min(east, box.Right), Math.Min(north, box.Top));
                    if (part.Left <= part.Right && part.Bottom <= part.Top && !LiesBeyondASide(part, outline)) return (column, row);
                }
            }
        }
        return null;
    }

    /// <summary>The stretch that is nearer to a knot than to any other, beyond rounding.</summary>
    static (double From, double To) Nearest(Knots knots, int k) => (
        k == 0 ? double.NegativeInfinity : (knots[k - 1] + knots[k]) / 2 + Rounding(knots, k - 1),
        k == knots.Count - 1 ? double.PositiveInfinity : (knots[k] + knots[k + 1]) / 2 - Rounding(knots, k));

    static bool LiesBeyondASide(Box box, ReadOnlySpan<Vertex> outline)
    {
        for (int k = 0; k < outline.Length; k++)
        {
            Vertex start = outline[k], end = outline[(k + 1) % outline.Length];
            Vertex innermost = start with { X = end.Y > start.Y ? box.Left : box.Right, Y = end.X > start.X ? box.Top : box.Bottom };
            if (Polygon.Turn(start, end, innermost) < 0) return true;
        }
        return false;
    }
}
