using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Reads the points of a grid, one to a row and in any order. The spacing may vary, and points may be left out.</summary>
internal static class XyzFile
{
    /// <summary>Points that fill no more than one in this many crossings of their coordinates are scattered.</summary>
    const int Sparsest = 4;

    /// <summary>How far apart, as a share of the spacing, the coordinates in one row or column may be, from rounding or from a projection.</summary>
    const double Jitter = 0.05;

    public static Lattice Read(TextFile file, DataRequest request, bool inDegrees)
    {
        var table = new TextTable(file, Coordinates.Names(inDegrees));
        int column = request.ValuePlace(table.Layout);
        (GridLines x, GridLines y) = (new(), new());
        List<(int X, int Y, int Line)> points = [];
        List<double> given = [];
        while (table.Next())
        {
            points.Add((x.Number(table.Number(0)), y.Number(table.Number(1)), table.Where.Line));
            given.Add(table.Value(column));
            if (points.Count > Lattice.MostValues) throw new InputException(table.Where, $"the limit is {Lattice.MostValues:N0} points. Crop the grid.");
        }

        // A grid that is whole as it stands is taken so, however uneven. So is one whose points would fall together.
        var ((xs, columnOf), (ys, rowOf)) = (x.Sorted(0), y.Sorted(0));
        double margin = 0;
        if ((long)xs.Length * ys.Length > points.Count && (x.Sorted(Jitter), y.Sorted(Jitter)) is var (columns, rows)
            && (columns.Coordinates.Length < xs.Length || rows.Coordinates.Length < ys.Length)
            && Crossings(columns.Places, rows.Places) == Crossings(columnOf, rowOf))
            ((xs, columnOf), (ys, rowOf), margin) = (columns, rows, Jitter);

        SourceLine whole = request.Whole;
        long crossings = (long)xs.Length * ys.Length;
        if (xs.Length < 2 || ys.Length < 2) throw new InputException(whole, $"a grid needs two x and two y or more, and this has {xs.Length} and {ys.Length}.");
        if (crossings >= (long)Sparsest * points.Count || crossings > Lattice.MostValues)
        {
            throw new InputException(
                whole, $"the {points.Count:N0} points are no grid: they have {xs.Length:N0} different x and {ys.Length:N0} different y, even allowing "
                + $"{100 * Jitter} % of the spacing for rounding. Write more digits, or interpolate them to rows and columns along the axes.");
        }

        List<double> values = [];
        CollectionsMarshal.SetCount(values, (int)crossings);
        CollectionsMarshal.AsSpan(values).Fill(double.NaN);
        var lines = new int[crossings];
        for (int k = 0; k < points.Count; k++)
        {
            (int i, int j, int line) = (columnOf[points[k].X], rowOf[points[k].Y], points[k].Line);
            int index = j * xs.Length + i;
            if (lines[index] > 0 && !values[index].Equals(given[k]))
                throw new InputException(whole with { Line = line }, $"the point ({xs[i]}, {ys[j]}) has another value on line {lines[index]}.");
            (values[index], lines[index]) = (given[k], line);
        }
        return new(xs, ys, values, margin, index => lines[index]);

        int Crossings(int[] across, int[] up) => points.Select(point => (across[point.X], up[point.Y])).Distinct().Count();
    }
}
