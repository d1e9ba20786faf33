namespace HpcDg.Text;

/// <summary>Splits the lines of a table of numbers at one separator. A space stands for any run of blanks.</summary>
internal sealed class CellSplitter(char separator)
{
    readonly List<Range> cells = [];

    public char Separator => separator;

    /// <summary>The splitter that finds the most numbers in some lines, and the least else.</summary>
    public static CellSplitter For(IReadOnlyList<string> lines) =>
        ";|\t, ".Select(mark => new CellSplitter(mark)).MaxBy(splitter => lines.Sum(line => Math.Max(0, splitter.Merit(line))))!;

    /// <summary>Where the cells are, until the next call.</summary>
    public List<Range> Split(ReadOnlySpan<char> line)
    {
        cells.Clear();
        bool quoted = false;
        for (int at = 0, start = 0; at <= line.Length; at++)
        {
            char c = at < line.Length ? line[at] : separator;
            if (c == '"') quoted = !quoted;
            if ((quoted && at < line.Length) || (c != separator && (separator != ' ' || !char.IsWhiteSpace(c)))) continue;
            if (at > start || separator != ' ') cells.Add(start..at);
            start = at + 1;
        }
        return cells;
    }

    public string[] Texts(string line) => [.. Split(line).Select(cell => Bare(line.AsSpan(cell)).ToString())];

    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) => cell.Trim().Trim('"').Trim();

    /// <summary>An empty cell, and the usual words for one, are NaN.</summary>
    public bool TryNumber(ReadOnlySpan<char> cell, out double value)
    {
        if (Numeral.TryParse(cell = Bare(cell), decimalComma: separator != ',', out value)) return true;
        value = double.NaN;
        return cell is "" or "-" or "NA" or "N/A" or "n/a" or "#N/A" or "null" or "NULL";
    }

    public bool IsNumeric(string line) => Merit(line) > 0 && Texts(line) is { Length: > 1 } texts && Array.TrueForAll(texts, text => TryNumber(text, out _) || Timestamp.Resembles(text));

    static bool IsDate(string text) => Timestamp.Resembles(text) && text.AsSpan().IndexOfAny(",;|\t") < 0;

    int Merit(string line) => Texts(line).Sum(text => !TryNumber(text, out double value) ? IsDate(text) ? 10 : -1 : double.IsNaN(value) ? 0 : 10);
}
