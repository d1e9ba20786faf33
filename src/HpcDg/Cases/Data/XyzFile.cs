using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Reads the points of a grid, one to a row and in any order. The spacing may vary, and points may be left out.</summary>
internal static class XyzFile
{
    /// <summary>Points that fill no more than one in this many crossings of their coordinates are scattered.</summary>
    const int Sparsest = 4;

    static readonly string[][] Coordinates = [["longitude", "long", "lon", "easting", "east", "x"], ["latitude", "lat", "northing", "north", "y"]];

    public static Lattice Read(TextFile file, List<(string Text, SourceLine Where)> head, string? column, bool inDegrees)
    {
        // A table may have both kinds of coordinate.
        var table = new NumberTable(file, head, inDegrees ? Coordinates : [.. Coordinates.Select(names => (string[])[names[^1], .. names])], column);
        var whole = new SourceLine(file.Where.File);
        (Axis x, Axis y) = (new(), new());
        List<(int X, int Y, int Line)> points = [];
        List<double> given = [];
        while (table.Next())
        {
            points.Add((x.Number(table.Row[0]), y.Number(table.Row[1]), table.Where.Line));
            given.Add(table.Row[2]);
            if (points.Count > Lattice.MostValues) throw new InputException(table.Where, $"the limit is {Lattice.MostValues:N0} points. Crop the grid.");
        }

        var ((xs, columnOf), (ys, rowOf)) = (x.Sorted(), y.Sorted());
        long crossings = (long)xs.Length * ys.Length;
        if (xs.Length < 2 || ys.Length < 2) throw new InputException(whole, $"a grid needs two x and two y or more, and this has {xs.Length} and {ys.Length}.");
        if (crossings >= (long)Sparsest * points.Count || crossings > Lattice.MostValues)
        {
            throw new InputException(
                whole, $"the {points.Count:N0} points are no grid: they have {xs.Length:N0} different x and {ys.Length:N0} different y. "
                + "Interpolate them to rows and columns along the axes first.");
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
        return new(xs, ys, values, Margin: 0, index => lines[index]);
    }

    /// <summary>The different coordinates along one axis, numbered as they come.</summary>
    sealed class Axis
    {
        readonly Dictionary<double, int> numbers = [];

        public int Number(double coordinate) => numbers.TryGetValue(coordinate, out int number) ? number : numbers[coordinate] = numbers.Count;

        /// <summary>The coordinates in order, with those that differ by rounding made one, and the place among them of each number.</summary>
        public (double[] Coordinates, int[] Places) Sorted()
        {
            double[] all = [.. numbers.Keys.Order()];
            List<double> kept = [];
            var places = new int[all.Length];
            foreach (double coordinate in all)
            {
                if (kept.Count == 0 || coordinate - kept[^1] > 1e-9 * (all[^1] - all[0]) + 1e-14 * Math.Abs(coordinate)) kept.Add(coordinate + 0.0);
                places[numbers[coordinate]] = kept.Count - 1;
            }
            return ([.. kept], places);
        }
    }
}
