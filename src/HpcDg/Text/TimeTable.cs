using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>A table of rising times, in seconds or as dates, and named columns of values, which are NaN where a cell is empty.</summary>
/// <param name="Header">Where the names stand.</param>
internal sealed record TimeTable(SourceLine Header, string[] Names, double[] Times, double[][] Columns)
{
    const int MostMegabytes = 256;

    public static readonly string[] TimeNames = ["time", "date", "datetime", "timestamp", "seconds", "t"];

    /// <param name="kind">What the file should be, such as "table of observations".</param>
    /// <param name="epoch">The date at t = 0, if the case has one.</param>
    /// <param name="wanted">Which columns to read, by their headings. The others may hold anything.</param>
    public static TimeTable Read(string path, string kind, DateTime? epoch, SourceLine? namedAt = null, Func<string, bool>? wanted = null)
    {
        using var file = new TextFile(path, kind, MostMegabytes, namedAt);
        var table = new NumberTable(file, NumberTable.Head(file), [TimeNames], null, wanted ?? (_ => true)) { Epoch = epoch, IsInTime = true };
        SourceLine header = table.Where;
        List<double[]> rows = [];
        while (table.Next())
        {
            if (rows is [.., var before] && table.Row[0] <= before[0])
                throw new InputException(table.Where, $"t = {table.Row[0]} follows {before[0]}, but must rise from row to row.");
            rows.Add([.. table.Row]);
        }
        double[][] columns = [.. table.Row.Select((_, k) => rows.Select(row => row[k]).ToArray())];
        return new(header, [.. columns.Index().Skip(1).Select(column => table.HeadingOf(column.Index)!.Text)], columns[0], columns[1..]);
    }
}
