using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>A table of rising times, in seconds or as dates, and named columns of values, which are NaN where a cell is empty.</summary>
/// <param name="Header">Where the names stand.</param>
internal sealed record TimeTable(SourceLine Header, string[] Names, double[] Times, double[][] Columns)
{
    const int MostMegabytes = 256, MostValues = 50_000_000;

    /// <param name="kind">What the file should be, such as "table of observations".</param>
    /// <param name="epoch">The date at t = 0, if the case has one.</param>
    /// <param name="wanted">Which columns to read, by their headings. The others may hold anything. By default, all but those of remarks.</param>
    public static TimeTable Read(string path, string kind, DateTime? epoch, SourceLine? namedAt = null, Func<string, bool>? wanted = null)
    {
        using var file = new TextFile(path, kind, MostMegabytes, namedAt);
        var table = new TextTable(file, [TimeColumn.Names]);
        TableLayout layout = table.Layout;
        if (layout.Headings.Length == 0) throw new InputException(layout.Where, "the columns need names, in a row above the numbers.");
        int[] places =
            [.. layout.Others.Select(place => layout.Only([place])).Where(place => wanted?.Invoke(layout.Headings[place].Text) ?? !layout.HoldsText(place))];
        var clock = new TimeColumn(table, epoch);
        List<double> times = [];
        List<double>[] columns = [.. places.Select(_ => new List<double>())];
        while (table.Next())
        {
            times.Add(clock.Read());
            if ((long)times.Count * places.Length > MostValues) throw new InputException(table.Where, $"the limit is {MostValues:N0} cells.");
            for (int k = 0; k < places.Length; k++) columns[k].Add(clock.Reading(places[k]));
        }
        return new(layout.Where, [.. places.Select(place => layout.Headings[place].Text)], [.. times], [.. columns.Select(column => column.ToArray())]);
    }
}
