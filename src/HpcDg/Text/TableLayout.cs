using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>What the first lines of a table tell: its separator, its header below any title, and where the columns that it must have are.</summary>
internal sealed class TableLayout
{
    const int MostRowsAboveFigures = 400, RowsOfFigures = 20, MostColumns = 20_000;

    readonly IReadOnlyList<string[]> keys;
    readonly string[][] sample;

    /// <summary>The column in which the rows have a date and a time of day.</summary>
    readonly int? joined;

    /// <param name="keys">The names that each of those columns may go by, the likeliest first and the plainest last.</param>
    /// <param name="needsHeader">If not, they come first in a table whose headings do not name them.</param>
    public TableLayout(TextFile file, IReadOnlyList<string[]> keys, bool needsHeader)
    {
        (string[] lines, int[] numbers) = Head(file);
        (this.keys, Splitter) = (keys, (needsHeader ? ByHeader(lines, keys) : null) ?? CellSplitter.For(lines));
        int first = Array.FindIndex(lines, line => !CellSplitter.IsVoid(line) && Splitter.IsNumeric(line));
        string[] rows = [.. lines.Skip(Math.Max(0, first)).Where(line => !CellSplitter.IsVoid(line))];
        Width = rows.Reverse().Select(line => Filled(Splitter.Texts(line))).DefaultIfEmpty().CountBy(count => count).MaxBy(tally => tally.Value).Key;
        Splitter.Split(rows.LastOrDefault());
        joined = Splitter.Joined;

        (int header, int named) = FindHeader(first < 0 ? lines : lines[..first]);
        bool isNamed = named == keys.Count;
        // A row with a slip in it is no title.
        if (!isNamed && !needsHeader && first >= 0)
            header = Array.FindLastIndex(lines[..first], line => Splitter.Texts(line) is not [var lead, _, ..] || !CellSplitter.IsFigure(lead));
        Where = file.Where with { Line = header >= 0 ? numbers[header] : numbers.FirstOrDefault() };
        Heading[] found = header >= 0 ? HeadingsIn(lines[header]) : [];
        if (!isNamed && (needsHeader || first < 0)) throw Lack(named > 0 ? found : null, needsHeader);

        if (isNamed && (Splitter.Separator != ' ' || rows.Length < 2)) Width = Filled(found);
        if (Width > MostColumns) throw new InputException(Where, $"the table has more columns than the limit of {MostColumns:N0}.");
        if (Width < keys.Count) throw new InputException(Where, $"the table has {Width} columns, and needs more.");
        Headings = isNamed || Filled(found) == Width ? found : [];
        if (!isNamed && keys.Where((names, k) => Heading.Find(Headings, names) is [var place] && place != k).Any()) throw Lack(Headings, needsHeader: true);
        Places = [.. keys.Select((names, k) => isNamed ? Only(Heading.Find(Headings, names), usual: k) : k)];

        if (isNamed && header + 1 < lines.Length && GivesUnits(lines[header], lines[header + 1], isAboveFigures: header + 2 == first))
            Units = HeadingsIn(lines[++header]);
        LinesAbove = header >= 0 ? numbers[header] : 0;
        sample = [.. lines.Skip(header + 1).Where(line => !CellSplitter.IsVoid(line)).Select(Splitter.Texts)];
    }

    public CellSplitter Splitter { get; }

    /// <summary>The header, or the first line if there is none.</summary>
    public SourceLine Where { get; }

    /// <summary>How many lines of the file precede its rows.</summary>
    public int LinesAbove { get; }

    public int Width { get; }

    /// <summary>Empty if the table has none.</summary>
    public Heading[] Headings { get; }

    /// <summary>A second row of the header, if there is one.</summary>
    public Heading[] Units { get; } = [];

    /// <summary>Of the keys.</summary>
    public int[] Places { get; }

    /// <summary>The columns that are no keys.</summary>
    public int[] Others => [.. Enumerable.Range(0, Width).Except(Places)];

    /// <summary>Whether the first rows have a number in a column.</summary>
    public bool HoldsNumbers(int place) => Sampled(place).Any(cell => CellSplitter.TryNumber(cell, out double value) && !double.IsNaN(value));

    /// <summary>Whether they have none there, but something else.</summary>
    public bool HoldsText(int place) => !HoldsNumbers(place) && Sampled(place).Any(cell => !CellSplitter.TryNumber(cell, out _));

    /// <summary>The place of the one heading that was found.</summary>
    /// <param name="usual">Where it may be trusted to be although blanks within headings have spoilt their count.</param>
    public int Only(int[] found, int usual = -1) => found switch
    {
        [var place] when place == usual || Filled(Headings) == Width => place,
        [var one, var other, ..] => throw new InputException(
            Where, $"the columns {Excerpt.Of(Headings[one].Text)} and {Excerpt.Of(Headings[other].Text)} cannot be told apart. Rename one."),
        _ => throw new InputException(Where, $"there are {Headings.Length} headings above {Width} columns. Put those with blanks in quotes."),
    };

    /// <summary>The first lines that hold anything, and their numbers.</summary>
    static (string[] Lines, int[] Numbers) Head(TextFile file)
    {
        int figures = 0;
        var head = file.Preview().Index().Where(line => !CellSplitter.IsBlank(line.Item)).Take(MostRowsAboveFigures)
            .TakeWhile(line => line.Item.TrimStart() is not [>= '0' and <= '9' or '-' or '+' or '.', ..] || figures++ < RowsOfFigures).ToArray();
        return ([.. head.Select(line => line.Item)], [.. head.Select(line => line.Index + 1)]);
    }

    /// <summary>Rows of names and remarks say less of the separator than a header does.</summary>
    static CellSplitter? ByHeader(string[] lines, IReadOnlyList<string[]> keys) => ";|,".Select(mark => new CellSplitter(mark)).FirstOrDefault(splitter =>
        lines.Where(line => !CellSplitter.IsVoid(line)).Select(line => Array.ConvertAll(splitter.Texts(line), cell => new Heading(cell)))
            .Any(headings => keys.All(names => Heading.Find(headings, names).Length > 0)));

    static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    static int Filled(Heading[] headings) => Array.FindLastIndex(headings, heading => heading.Text.Length > 0) + 1;

    IEnumerable<string> Sampled(int place) => sample.Where(row => place < row.Length).Select(row => row[place]);

    Heading[] HeadingsIn(string line) => Heading.In(line, Splitter, Width, joined);

    /// <summary>The last line that names the most keys, and how many. Among such lines, a title or a remark is narrower, or has figures.</summary>
    (int Index, int Named) FindHeader(string[] lines) => (
        from line in lines.Index()
        let headings = HeadingsIn(line.Item)
        let named = Filled(headings) < 2 ? 0 : keys.Count(names => Heading.Find(headings, names).Length > 0)
        orderby named, Filled(headings) >= Width, headings.Count(heading => CellSplitter.IsFigure(heading.Text)) descending
        select (line.Index, named)).LastOrDefault((-1, 0));

    /// <summary>Units have no figures. Among rows that have names, theirs is the one without.</summary>
    bool GivesUnits(string header, string below, bool isAboveFigures) =>
        (!CellSplitter.IsVoid(below) || CellSplitter.IsVoid(header)) && HeadingsIn(below) is var units
        && !units.Any(unit => unit.Words is [[>= '0' and <= '9', ..], ..] && !unit.Text.StartsWith("1/", StringComparison.Ordinal))
        && (isAboveFigures || units.ElementAtOrDefault(Places[0])?.Text is "" or "-" or ['(' or '[', ..]);

    InputException Lack(Heading[]? header, bool needsHeader)
    {
        string needed = string.Join(", ", keys.Select(names => names[^1]));
        string missing = keys.First(names => header is null || Heading.Find(header, names).Length == 0)[^1];
        return new(
            header is null ? Where with { Line = 0 } : Where,
            needsHeader ? $"the column '{missing}' is missing. Needed: {needed}." : $"no table of numbers with the columns {needed}, value was found.");
    }
}
