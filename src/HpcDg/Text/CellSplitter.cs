using System.Text.RegularExpressions;

namespace HpcDg.Text;

/// <summary>Splits the lines of a table at one separator, with quotes as in RFC 4180. A space stands for any run of blanks.</summary>
internal sealed partial class CellSplitter(char separator)
{
    /// <summary>The least likely to be part of a cell comes first.</summary>
    const string Separators = ";|\t, ";

    readonly List<Range> cells = [];

    public char Separator => separator;

    /// <summary>Whether the last line ended inside quotes.</summary>
    public bool IsUnclosed { get; private set; }

    /// <summary>The cell of the last line in which a date was joined to the time of day after it.</summary>
    public int? Joined { get; private set; }

    /// <summary>The splitter that suits most of some lines. Later ones count for more, since a title comes first.</summary>
    public static CellSplitter For(IReadOnlyList<string> lines)
    {
        CellSplitter[] all = [.. Separators.Select(mark => new CellSplitter(mark))];
        var votes = lines.Index().ToLookup(line => IsVoid(line.Item) ? null : Array.Find(all, splitter => splitter.Suits(line.Item)));
        if (!all.Any(votes.Contains)) return all[..^1].MaxBy(splitter => lines.Sum(line => line.Count(splitter.Separator)))!;
        CellSplitter best = all.MaxBy(splitter => votes[splitter].Sum(line => Math.Pow(line.Index + 1, 2)))!, tabs = all[2], blanks = all[^1];

        // Tabs that only align numbers are blanks.
        string[] rows = [.. votes[tabs].Concat(votes[blanks]).Select(line => line.Item).Where(blanks.IsNumeric)];
        bool onlyAligns = best == tabs && Widths(tabs).Length > 1 && Widths(blanks) is [var width]
            && lines.All(line => tabs.Texts(line).Count(cell => cell != "") <= width);
        return onlyAligns ? blanks : best;

        int[] Widths(CellSplitter splitter) => [.. rows.Select(row => splitter.Split(row).Count).Distinct()];
    }

    public static bool IsBlank(ReadOnlySpan<char> line) => line.TrimStart(" \t,;|\"").IsWhiteSpace();

    /// <summary>Whether a line is empty or a comment.</summary>
    public static bool IsVoid(ReadOnlySpan<char> line) => IsBlank(line) || (line.TrimStart() is ['#' or '!', ..] and var text && !text.StartsWith("#N/A"));

    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) => cell.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : cell.Trim();

    /// <summary>An empty cell, and the usual words for one, are NaN.</summary>
    public static bool TryNumber(ReadOnlySpan<char> bare, out double value)
    {
        if (Numeral.TryParse(bare, decimalComma: true, out value)) return true;
        value = double.NaN;
        return bare is "" or "-" or "--" or "NA" or "N/A" or "n/a" or "#N/A" or "null" or "NULL" or "None";
    }

    /// <summary>Whether a cell holds a number or a date.</summary>
    public static bool IsFigure(string bare) => TryNumber(bare, out double value) ? !double.IsNaN(value) : Timestamp.Resembles(bare);

    /// <summary>Where the cells are, up to any comment, until the next call.</summary>
    public List<Range> Split(ReadOnlySpan<char> line)
    {
        cells.Clear();
        (bool quoted, bool mayOpen, int start, int at) = (false, true, 0, 0);
        for (; at < line.Length; at++)
        {
            char c = line[at];
            if (c == '"' && (quoted || mayOpen)) (quoted, mayOpen) = (!quoted, true);
            else if (quoted) continue;
            else if (c is '#' or '!' && StartsComment(line[start..at], line[at..])) break;
            else if (c != separator && (separator != ' ' || !char.IsWhiteSpace(c))) mayOpen &= char.IsWhiteSpace(c);
            else
            {
                if (at > start || separator != ' ') cells.Add(start..at);
                (start, mayOpen) = (at + 1, true);
            }
        }
        if (at > start || separator != ' ') cells.Add(start..at);
        (IsUnclosed, Joined) = (quoted, line.Contains(':') ? JoinDateAndTime(line) : null);
        return cells;
    }

    public string[] Texts(string line) => [.. Split(line).Select(cell => Bare(line.AsSpan(cell)).ToString().Replace("\"\"", "\""))];

    /// <summary>Whether a line has figures, and otherwise only missing values.</summary>
    public bool IsNumeric(string line) =>
        Texts(line) is { Length: > 1 } texts && texts.Any(IsFigure) && Array.TrueForAll(texts, text => IsFigure(text) || TryNumber(text, out _));

    bool Suits(string line) => Texts(line) is { Length: > 1 } texts && texts.Any(IsFigure) && !texts.Any(text => !IsFigure(text) && Unsplit().IsMatch(text));

    /// <summary>The mark in "Pier #5" or "#N/A" starts none.</summary>
    bool StartsComment(ReadOnlySpan<char> before, ReadOnlySpan<char> rest)
    {
        bool standsAlone = (before.IsEmpty || char.IsWhiteSpace(before[^1])) && (rest.Length == 1 || char.IsWhiteSpace(rest[1]));
        return standsAlone || (before.IsEmpty ? separator == ' ' && !rest.StartsWith("#N/A") : before.Length < 64 && IsFigure(Bare(before).ToString()));
    }

    int? JoinDateAndTime(ReadOnlySpan<char> line)
    {
        for (int k = 0; k + 1 < cells.Count; k++)
        {
            ReadOnlySpan<char> date = Bare(line[cells[k]]);
            if (date.Contains(':') || !Timestamp.IsClock(Bare(line[cells[k + 1]])) || !Timestamp.Resembles(date)) continue;
            ReadOnlySpan<char> after = separator == ' ' && k + 2 < cells.Count ? line[cells[k + 2]] : [];
            int last = after is "UTC" or "GMT" or "AM" or "PM" or ['+' or '-', _, _, ':', _, _] ? k + 2 : k + 1;
            cells[k] = cells[k].Start..cells[last].End;
            cells.RemoveRange(k + 1, last - k);
            return k;
        }
        return null;
    }

    /// <summary>Figures with a separator left among them.</summary>
    [GeneratedRegex(@"^(?=[-+.]*[0-9])(?>[-+./:0-9EeDdTZ]+)[,;|\s][-+./:0-9EeDdTZ,;|\s]*$")]
    private static partial Regex Unsplit();
}
