using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>A cursor on the rows of a table of any length. Empty rows and comments are passed over.</summary>
internal sealed class TextTable
{
    const int LongestQuoted = 10_000;

    readonly TextFile file;
    readonly IReadOnlyList<string[]> keys;
    readonly DecimalMarks marks;
    readonly int fewestCells;
    ReadOnlyMemory<char> line;
    List<Range> cells = [];

    /// <inheritdoc cref="TableLayout(TextFile, IReadOnlyList{string[]}, bool)" path="/param"/>
    public TextTable(TextFile file, IReadOnlyList<string[]> keys, bool needsHeader = false)
    {
        (this.file, this.keys, Layout) = (file, keys, new(file, keys, needsHeader));
        (Where, marks) = (Layout.Where, new(commasAreUsual: Layout.Splitter.Separator == ';'));
        // A row may leave out its last remarks. Any other lost cell would shift those after it.
        fewestCells = Layout.Places.Concat(Layout.Others.Where(Layout.HoldsNumbers)).Max() + 1;
        while (file.Where.Line < Layout.LinesAbove) file.Next(out _);
    }

    public TableLayout Layout { get; }

    /// <summary>The row that was read last.</summary>
    public SourceLine Where { get; private set; }

    public bool Next()
    {
        do
        {
            if (file.Next(out line)) continue;
            marks.Close();
            return false;
        }
        while (CellSplitter.IsVoid(line.Span));

        Where = file.Where;
        for (cells = Layout.Splitter.Split(line.Span); Layout.Splitter.IsUnclosed; cells = Layout.Splitter.Split(line.Span))
        {
            line = line.Length < LongestQuoted && file.Next(out ReadOnlyMemory<char> more)
                ? $"{line}\n{more}".AsMemory()
                : throw new InputException(Where, "a quotation mark is never closed.");
        }
        int count = cells.Count;
        while (count > Layout.Width && Cell(count - 1).IsEmpty) count--;
        if (count >= fewestCells && count <= Layout.Width) return true;
        string advice = count > Layout.Width && Layout.Splitter.Separator == ',' ? " Write decimals with a point, and put text with commas in quotes." : "";
        throw new InputException(Where, $"this row has {count} cells, but the table has {Layout.Width} columns.{advice}");
    }

    /// <summary>By its place in the row, and without its quotes.</summary>
    public ReadOnlySpan<char> Cell(int place) => place < cells.Count ? CellSplitter.Bare(line.Span[cells[place]]) : [];

    /// <summary>The number at a place in the row, or NaN where the table has none.</summary>
    public double Value(int place) => !TryNumber(Cell(place), out double value)
        ? throw new InputException(Where, $"the value must be a finite number, not {Excerpt.Of($"{Cell(place)}")}.")
        : Numeral.IsMissing(value) ? double.NaN : value;

    public string Text(int key) => Cell(Layout.Places[key]) is { IsEmpty: false } cell
        ? cell.ToString().Replace("\"\"", "\"")
        : throw new InputException(Where, $"the cell under '{keys[key][^1]}' is empty.");

    public double Number(int key, string expected = "a finite number") =>
        TryNumber(Cell(Layout.Places[key]), out double value) && Math.Abs(value) < 1e30 ? value : throw Error(key, expected);

    /// <summary>75.0 is 75, but 1.000 may be one or a thousand, and is refused.</summary>
    public long WholeNumber(int key) =>
        Number(key) is var value && double.IsInteger(value) && Math.Abs(value) < 1e15 && !DecimalMarks.MayMarkThousands(Cell(Layout.Places[key]))
            ? (long)value
            : throw Error(key, "a whole number without separators");

    public InputException Error(int key, string expected) => new(Where, $"{keys[key][^1]} must be {expected}, not {Excerpt.Of(Text(key))}.");

    bool TryNumber(ReadOnlySpan<char> cell, out double value)
    {
        if (!CellSplitter.TryNumber(cell, out value)) return false;
        marks.Note(cell, Where);
        return true;
    }
}
