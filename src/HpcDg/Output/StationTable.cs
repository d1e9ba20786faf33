using System.Text;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Output;

/// <summary>The file stations.csv, which only the root touches. A restart may add columns, but drops none.</summary>
/// <param name="sync">Whether the rows that a restart keeps are forced to disk.</param>
internal sealed class StationTable(string path, IEnumerable<string> columns, bool sync = true) : IDisposable
{
    readonly string[] headings = [.. columns.Select(CsvCell.Of)];
    readonly StringBuilder row = new();
    int[] sources = [];
    double lastTime = double.NegativeInfinity;
    FileStream? file;

    public string Path => path;

    /// <summary>Throws if the file cannot be continued from a time. Changes nothing.</summary>
    public void Check(double until)
    {
        using StreamReader old = OpenOld(until);
        _ = Rows(old, ReadHeader(old).Count, until).Count();
    }

    /// <summary>Keeps the rows up to a time, and opens the file for more.</summary>
    public void Begin(double until)
    {
        using (StreamReader old = OpenOld(until))
        {
            List<string> before = ReadHeader(old);
            string[] added = [.. headings.Except(before)], all = [.. before, .. added];
            Dictionary<string, int> sourceOf = headings.Index().ToDictionary(column => column.Item, column => column.Index);
            sources = [.. all.Skip(1).Select(heading => sourceOf.GetValueOrDefault(heading, -1))];
            string padding = string.Concat(added.Select(_ => ",nan"));
            Disk.Replace(path, sync: sync, write: text =>
            {
                text.Write(string.Join(',', all) + "\n");
                foreach ((double time, string line) in Rows(old, before.Count, until))
                {
                    text.Write(line + padding + "\n");
                    lastTime = time;
                }
            });
        }
        file = new(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }

    public void Append(double time, ReadOnlySpan<double> values)
    {
        if (time <= lastTime) return;
        row.Clear().Append(time);
        foreach (int source in sources)
        {
            double value = source < 0 ? double.NaN : values[source];
            if (double.IsFinite(value)) row.Append(',').Append(value);
            else row.Append(double.IsNaN(value) ? ",nan" : value > 0 ? ",inf" : ",-inf");
        }
        long whole = file!.Position;
        try
        {
            file.Write(Encoding.ASCII.GetBytes(row.Append('\n').ToString()));
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            file.SetLength(whole);
            throw;
        }
        lastTime = time;
    }

    public void Dispose() => file?.Dispose();

    StreamReader OpenOld(double until) => double.IsFinite(until) && File.Exists(path) ? new(path) : new(Stream.Null);

    /// <summary>The headings as they are written, quotes and all.</summary>
    List<string> ReadHeader(StreamReader old)
    {
        if (old.EndOfStream) return ["time"];
        List<string> cells = [];
        var cell = new StringBuilder();
        bool quoted = false;
        for (int c = old.Read(); c >= 0; c = old.Read())
        {
            quoted ^= c == '"';
            if (quoted || c is not (',' or '\n'))
            {
                cell.Append((char)c);
                continue;
            }
            cells.Add(cell.ToString().TrimEnd('\r'));
            cell.Clear();
            if (cells[0] != "time") break;
            if (c == '\n') return cells;
        }
        throw CannotContinue(1, "this is not the header that a run writes");
    }

    /// <summary>The whole rows up to a time. A broken end is dropped; a broken row among good ones is an error.</summary>
    IEnumerable<(double Time, string Line)> Rows(StreamReader old, int width, double until)
    {
        int broken = 0;
        for (int number = 2; ReadWholeLine(old) is { } line; number++)
        {
            if (line.Count(',') != width - 1 || !double.TryParse(line.Split(',', 2)[0], out double time) || !double.IsFinite(time))
            {
                if (broken == 0) broken = number;
                continue;
            }
            if (time > until) yield break;
            if (broken > 0) throw CannotContinue(broken, $"this row is not a time and {width - 1} values");
            yield return (time, line);
        }
    }

    /// <summary>Null at the end, even where a line has begun: its last number may be cut short.</summary>
    string? ReadWholeLine(StreamReader old)
    {
        row.Clear();
        for (int c = old.Read(); c >= 0; c = old.Read())
        {
            if (c == '\n') return row.ToString().TrimEnd('\r');
            row.Append((char)c);
        }
        return null;
    }

    InputException CannotContinue(int line, string cause) =>
        new(new SourceLine(path, line), $"{cause}, so the restart cannot continue the file. Mend it, or move it away.");
}
