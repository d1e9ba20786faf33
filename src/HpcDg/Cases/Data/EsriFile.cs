using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Reads an ESRI ASCII raster: a header of keywords, and then the values at the cells' centres, row by row from the north.</summary>
internal sealed class EsriFile
{
    const int MostLinesInHeader = 200;

    static readonly string[] Keywords = ["ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    readonly CellSplitter splitter;
    readonly DecimalMarks marks;
    readonly Dictionary<string, (double Value, SourceLine Where)> header = [];
    readonly List<double> values = [];
    readonly List<(int FirstValue, int Line)> lines = [];
    readonly SourceLine whole;
    readonly int columns, rows;
    readonly double noData;

    EsriFile(List<(string Text, SourceLine Where)> keywords, SourceLine whole)
    {
        (this.whole, splitter) = (whole, new(keywords[0].Text.TrimStart()[Keyword(keywords[0].Text)!.Length] is var mark and (',' or ';') ? mark : ' '));
        marks = new(commasAreUsual: splitter.Separator == ';');
        foreach ((string text, SourceLine where) in keywords)
        {
            if (splitter.Texts(text.TrimEnd(',', ';')) is not [var word, var number] || !Numeral.TryParse(number, decimalComma: true, out double value))
                throw new InputException(where, $"expected a keyword and one number, but found {Excerpt.Of(text)}.");
            if (!header.TryAdd(word.ToLower(), (value, where))) throw new InputException(where, $"{word} is given twice.");
        }
        (columns, rows, noData) = (Count("ncols"), Count("nrows"), header.TryGetValue("nodata_value", out var none) ? none.Value : double.NaN);
        if ((long)columns * rows > Lattice.MostValues)
            throw new InputException(header["nrows"].Where, $"{columns} by {rows} values are past the limit of {Lattice.MostValues:N0}. Crop the grid.");
    }

    public static bool Starts(TextFile file) => Header(file).Exists(line => Keyword(line.Text) == "ncols");

    public static Lattice Read(TextFile file)
    {
        List<(string Text, SourceLine Where)> keywords = Header(file);
        var raster = new EsriFile(keywords, new(file.Where.File));
        while (file.Next(out ReadOnlyMemory<char> line))
        {
            if (file.Where.Line > keywords[^1].Where.Line) raster.Add(line.Span, file.Where);
        }
        return raster.Finish();
    }

    static List<(string Text, SourceLine Where)> Header(TextFile file) =>
        [.. file.Preview().Take(MostLinesInHeader).Select((text, k) => (text, file.Where with { Line = k + 1 })).Where(line => Keyword(line.text) is not null)];

    static string? Keyword(string line) => Array.Find(Keywords, keyword =>
        line.AsSpan().TrimStart() is var text && text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase)
        && text[keyword.Length..] is [' ' or '\t' or ',' or ';', ..]);

    void Add(ReadOnlySpan<char> line, SourceLine where)
    {
        List<Range> cells = splitter.Split(line.TrimEnd(",;"));
        if (CellSplitter.IsVoid(line)) return;
        if (cells.Count > columns * rows - values.Count) throw new InputException(where, $"there are more values than the header's {columns} by {rows}.");
        lines.Add((values.Count, where.Line));
        foreach (Range cell in cells)
        {
            if (!CellSplitter.TryNumber(line[cell].Trim(), out double value)) throw new InputException(where, $"{Excerpt.Of($"{line[cell]}")} is no number.");
            marks.Note(line[cell].Trim(), where);
            values.Add(value == noData || Numeral.IsMissing(value) ? double.NaN : value);
        }
    }

    Lattice Finish()
    {
        marks.Close();
        if (values.Count < columns * rows)
            throw new InputException(whole, $"the file ends after {values.Count:N0} of its {columns} by {rows} values. Is it cut short?");
        if (lines.Count == columns && rows != columns && lines[1].FirstValue == rows)
            throw new InputException(header["ncols"].Where, $"ncols is {columns}, but the rows have {rows} values. Are ncols and nrows swapped?");
        Span<double> all = CollectionsMarshal.AsSpan(values);
        all.Reverse();
        for (int row = 0; row < rows; row++) all.Slice(row * columns, columns).Reverse();
        return new(Axis("x", columns), Axis("y", rows), values, Margin: 0.5, index =>
            lines.FindLast(line => line.FirstValue <= (rows - 1 - index / columns) * columns + index % columns).Line);
    }

    double[] Axis(string name, int count)
    {
        double spacing = Number(header.ContainsKey($"d{name}") ? $"d{name}" : "cellsize", "positive", size => size is > 0 and < 1e30);
        bool isCentre = header.TryGetValue($"{name}llcenter", out var centre);
        if (isCentre && header.ContainsKey($"{name}llcorner")) throw new InputException(centre.Where, $"give {name}llcenter or {name}llcorner, not both.");
        double origin = Number(isCentre ? $"{name}llcenter" : $"{name}llcorner", "within 1e12 cells of zero", place => Math.Abs(place) < 1e12 * spacing);
        return [.. Enumerable.Range(0, count).Select(k => origin + (isCentre ? k : k + 0.5) * spacing)];
    }

    int Count(string keyword) => (int)Number(keyword, "a whole number from 2 up", count => double.IsInteger(count) && count is >= 2 and <= int.MaxValue);

    double Number(string keyword, string expected, Func<double, bool> allowed) =>
        !header.TryGetValue(keyword, out var given) ? throw new InputException(whole, $"the header of the ESRI grid has no {keyword}.")
        : allowed(given.Value) ? given.Value
        : throw new InputException(given.Where, $"{keyword} must be {expected}, not {given.Value}.");
}
