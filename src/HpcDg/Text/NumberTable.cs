using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>
/// Reads a table of any length whose rows give a value at some coordinates. Columns are found by their headings, in any order;
/// without headings that name the coordinates, those come first.
/// </summary>
internal sealed class NumberTable
{
    const int MostRowsAboveNumbers = 200;

    readonly TextFile file;
    readonly IReadOnlyList<string[]> coordinates;
    readonly Queue<(string Text, SourceLine Where)> waiting;
    readonly CellSplitter splitter;
    readonly Heading[] headings = [];
    readonly int[] places;
    readonly int width;
    bool hasPoints, hasCommas;

    /// <param name="head">What <see cref="Head"/> has read of the file.</param>
    /// <param name="coordinates">The names that each coordinate may go by, the likeliest first.</param>
    /// <param name="column">The heading of the values, or their column's number from 1. Null if there is no choice.</param>
    /// <param name="wanted">Chooses any number of columns of values instead, by their headings.</param>
    public NumberTable(
        TextFile file, List<(string Text, SourceLine Where)> head, IReadOnlyList<string[]> coordinates, string? column, Func<string, bool>? wanted = null)
    {
        (this.file, this.coordinates) = (file, coordinates);
        splitter = CellSplitter.For([.. head.Select(line => line.Text)]);
        int first = head.FindIndex(line => splitter.IsNumeric(line.Text)), above = first < 0 ? head.Count : first;
        width = head.Skip(Math.Max(0, first)).Where(line => !IsVoid(line.Text)).Select(line => Filled(splitter.Texts(line.Text))).DefaultIfEmpty()
            .CountBy(count => count).MaxBy(tally => tally.Value).Key;
        int header = head[..above].FindLastIndex(line => coordinates.All(names => Heading.Find(HeadingsIn(line.Text), names).Length > 0));
        bool isNamed = header >= 0;
        if (!isNamed && first < 0)
        {
            string needed = string.Join(", ", coordinates.Select(names => names[^1]));
            throw new InputException(new SourceLine(file.Where.File), $"no table of numbers with the columns {needed}, value was found.");
        }
        if (!isNamed)
        {
            // A row with a slip in it is no title.
            header = head[..first].FindLastIndex(line => splitter.Texts(line.Text) is not [var lead, _, ..] || !splitter.TryNumber(lead, out _));
        }

        Where = head[Math.Max(0, header)].Where;
        if (header >= 0 && HeadingsIn(head[header].Text) is var found && (isNamed || Filled(found.Select(heading => heading.Text)) == width)) headings = found;
        if (isNamed && !char.IsWhiteSpace(splitter.Separator)) width = Filled(headings.Select(heading => heading.Text));
        if (isNamed && header + 2 == first && HeadingsIn(head[header + 1].Text) is var units && !units.Any(unit => unit.Words is [[>= '0' and <= '9', ..], ..]))
            (headings, header) = ([.. headings.Select((heading, k) => new Heading($"{heading.Text} {units.ElementAtOrDefault(k)?.Text}".Trim()))], header + 1);

        places = [.. coordinates.Select((names, k) => isNamed ? Only(Heading.Find(headings, names)) : k)];
        waiting = new(head.Skip(header + 1).Where(line => !IsVoid(line.Text)));
        if (wanted is not null && headings.Length < width) throw new InputException(Where, "the columns need names, in a row above the numbers.");
        places = wanted is null
            ? [.. places, ValuePlace(column, waiting.Count > 0 ? splitter.Texts(waiting.Peek().Text) : [])]
            : [.. places, .. Enumerable.Range(0, width).Except(places).Where(k => wanted(headings[k].Text))];
        Row = new double[places.Length];
    }

    /// <summary>Whether the first coordinate may be a date.</summary>
    public bool IsInTime { get; init; }

    public DateTime? Epoch { get; init; }

    /// <summary>The coordinates, which are finite, and then the value, which is NaN where the table has none.</summary>
    public double[] Row { get; }

    public SourceLine Where { get; private set; }

    /// <summary>The first lines that hold anything.</summary>
    public static List<(string Text, SourceLine Where)> Head(TextFile file)
    {
        List<(string, SourceLine)> head = [];
        for (int numeric = 0; head.Count < MostRowsAboveNumbers && numeric < 20 && file.Next(out ReadOnlySpan<char> line);)
        {
            if (IsBlank(line)) continue;
            head.Add((line.ToString(), file.Where));
            if (!char.IsLetter(line.TrimStart()[0]) && !IsVoid(line)) numeric++;
        }
        return head;
    }

    /// <summary>Whether a value is one of those that programs write where they have none.</summary>
    public static bool IsMissing(double value) => value is -9999 or -99999 or -32767 or -32768 || !(Math.Abs(value) < 1e30);

    public Heading? HeadingOf(int coordinate) => headings.ElementAtOrDefault(places[coordinate]);

    public bool Next()
    {
        ReadOnlySpan<char> line;
        do
        {
            bool isEarly = waiting.TryDequeue(out (string Text, SourceLine Where) early);
            if (isEarly) line = early.Text;
            else if (!file.Next(out line)) return false;
            Where = isEarly ? early.Where : file.Where;
        }
        while (IsVoid(line));

        List<Range> cells = splitter.Split(line);
        int count = cells.Count;
        while (count > width && CellSplitter.Bare(line[cells[count - 1]]).IsEmpty) count--;
        // Cells beyond the header are what decimal commas leave in a comma-separated table; a lost one shifts those after it.
        if (count != width) throw new InputException(Where, $"this row has {count} cells, but the table has {width} columns.");
        for (int k = 0; k < places.Length; k++)
        {
            ReadOnlySpan<char> cell = line[cells[places[k]]];
            bool isValue = k >= coordinates.Count;
            if (k == 0 && IsInTime && Timestamp.Resembles(CellSplitter.Bare(cell)))
            {
                Row[0] = Timestamp.Seconds(CellSplitter.Bare(cell), decimalComma: false, Epoch, Where)!.Value;
                continue;
            }
            if (!splitter.TryNumber(cell, out Row[k]) || !(isValue || Math.Abs(Row[k]) < 1e30))
                throw new InputException(Where, $"{(isValue ? "the value" : coordinates[k][^1])} must be a finite number, not {Excerpt.Of($"{cell.Trim()}")}.");
            if (isValue && IsMissing(Row[k])) Row[k] = double.NaN;
            if (splitter.Separator == ',') continue;
            (hasPoints, hasCommas) = (hasPoints || cell.Contains('.'), hasCommas || cell.Contains(','));
            if (hasPoints && hasCommas) throw new InputException(Where, "the numbers have both points and commas, so one may mark thousands. Use one.");
        }
        return true;
    }

    static bool IsBlank(ReadOnlySpan<char> line) => line.TrimStart(" \t,;|\"").IsWhiteSpace();

    static bool IsVoid(ReadOnlySpan<char> line) => IsBlank(line) || line.TrimStart() is ['#', ..];

    static int Filled(IEnumerable<string> cells) => cells.Reverse().SkipWhile(cell => cell.Length == 0).Count();

    Heading[] HeadingsIn(string line) => Heading.In(line, splitter, width);

    int Only(int[] found) => found switch
    {
        [var place] when place < width => place,
        [var one, var other, ..] => throw new InputException(
            Where, $"the columns {Excerpt.Of(headings[one].Text)} and {Excerpt.Of(headings[other].Text)} cannot be told apart. Rename one."),
        _ => throw new InputException(Where, $"there are {headings.Length} headings above {width} columns. Put those with blanks in quotes."),
    };

    int ValuePlace(string? column, string[] firstRow)
    {
        int[] others = [.. Enumerable.Range(0, width).Except(places)];
        if (others.Length == 0) throw new InputException(Where, $"the table has {width} columns, and needs {places.Length + 1}.");
        if (column is null && others is [var only]) return only;
        if (column is null && Array.FindAll(others, k => k >= firstRow.Length || splitter.TryNumber(firstRow[k], out _)) is [var numeric]) return numeric;
        if (Heading.Find(headings, [column ?? "value"]).Except(places).ToArray() is { Length: > 0 } named)
            return Only(Filled(headings.Select(heading => heading.Text)) == width ? named : []);
        if (int.TryParse(column, out int number) && others.Contains(number - 1)) return number - 1;

        string choices = Excerpt.Of(string.Join(", ", others.Select(k => headings.ElementAtOrDefault(k)?.Text ?? $"{k + 1}")));
        throw new InputException(Where, column is null
            ? $"several columns could hold the values. Choose one with the key 'column': {choices}."
            : $"there is no column {Excerpt.Of(column)} of values. There are {choices}.");
    }
}
