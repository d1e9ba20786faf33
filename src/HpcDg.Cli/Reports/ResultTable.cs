using System.Buffers.Text;
using System.Text;
using HpcDg.Output.Previews;
using HpcDg.Text;

namespace HpcDg.Cli.Reports;

/// <summary>Streams a table in the form that runs write, which may be gigabytes long and still growing. A broken row is passed over.</summary>
internal sealed class ResultTable : IDisposable
{
    const int LongestRow = 1 << 26;

    readonly Stream file;
    byte[] buffer = new byte[1 << 16];
    int start, end;

    /// <summary>A missing file is an empty table.</summary>
    public ResultTable(string path)
    {
        file = File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0) : Stream.Null;
        Columns = NextLine(out ReadOnlySpan<byte> header) && header.StartsWith("time,"u8) ? Gauges(Encoding.UTF8.GetString(header[5..])) : [];
        Values = new double[Columns.Length];
    }

    /// <summary>Those after the time.</summary>
    public Gauge[] Columns { get; }

    public double Time { get; private set; } = double.NegativeInfinity;

    /// <summary>NaN where a cell holds no number.</summary>
    public double[] Values { get; }

    public long BrokenRows { get; private set; }

    /// <param name="wanted">The columns to parse, in rising order.</param>
    public bool Next(int[] wanted)
    {
        while (Columns.Length > 0 && NextLine(out ReadOnlySpan<byte> row))
        {
            bool isWhole = row.Count((byte)',') == Columns.Length;
            if (!isWhole || Number(Cell(ref row)) is var time && !(time > Time && double.IsFinite(time)))
            {
                BrokenRows++;
                continue;
            }
            for (int column = 0, next = 0; next < wanted.Length; column++)
            {
                ReadOnlySpan<byte> cell = Cell(ref row);
                if (column == wanted[next]) Values[wanted[next++]] = Number(cell);
            }
            Time = time;
            return true;
        }
        return false;
    }

    public void Dispose() => file.Dispose();

    static ReadOnlySpan<byte> Cell(ref ReadOnlySpan<byte> row)
    {
        int comma = row.IndexOf((byte)',');
        ReadOnlySpan<byte> cell = comma < 0 ? row : row[..comma];
        row = comma < 0 ? default : row[(comma + 1)..];
        return cell;
    }

    static double Number(ReadOnlySpan<byte> cell) =>
        Utf8Parser.TryParse(cell, out double value, out int length) && length == cell.Length && double.IsFinite(value) ? value : double.NaN;

    static Gauge[] Gauges(string header)
    {
        (List<Gauge> gauges, bool isQuoted, int from) = ([], false, 0);
        for (int at = 0; at <= header.Length; at++)
        {
            if (at < header.Length && ((isQuoted ^= header[at] == '"') || header[at] != ',')) continue;
            string heading = CsvCell.Unwrap(header[from..at]);
            int dot = heading.LastIndexOf('.');
            gauges.Add(new(heading[..Math.Max(0, dot)], heading[(dot + 1)..]));
            from = at + 1;
        }
        return [.. gauges];
    }

    /// <summary>A last line without its end may be cut short, and is left out.</summary>
    bool NextLine(out ReadOnlySpan<byte> line)
    {
        int length;
        while ((length = buffer.AsSpan(start, end - start).IndexOf((byte)'\n')) < 0)
        {
            byte[] room = end - start < buffer.Length / 2 || buffer.Length >= LongestRow ? buffer : new byte[2 * buffer.Length];
            Buffer.BlockCopy(buffer, start, room, 0, end - start);
            (buffer, start, end) = (room, 0, end - start);
            int read = file.Read(buffer, end, buffer.Length - end);
            end += read;
            if (read > 0) continue;
            line = default;
            return false;
        }
        line = buffer.AsSpan(start, length > 0 && buffer[start + length - 1] == '\r' ? length - 1 : length);
        start += length + 1;
        return true;
    }
}
