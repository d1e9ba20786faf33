using System.Text.RegularExpressions;

namespace HpcDg.Text;

/// <summary>The title of a column, such as "Time (s)" or "gauge5_m".</summary>
internal sealed partial record Heading(string Text)
{
    /// <summary>Its runs of letters and digits, in lower case.</summary>
    public string[] Words { get; } = [.. Word().Matches(Text.ToLower()).Select(word => word.Value)];

    /// <summary>The headings in a line above rows of some width. People align them with blanks, whatever parts the numbers.</summary>
    /// <param name="joined">The column in which the rows have a date and a time of day, which may have a heading each.</param>
    public static Heading[] In(string line, CellSplitter splitter, int width, int? joined)
    {
        line = line.TrimStart().TrimStart('#', '%', '!');
        string[] cells = splitter.Texts(line);
        bool isAligned = char.IsWhiteSpace(splitter.Separator);
        if (isAligned && cells.Length > 0 && !Fits(cells) && !(splitter.Separator == '\t' && cells.Length > Math.Max(1, width - 1)))
        {
            line = line[..splitter.Split(line)[^1].End].Trim();
            cells = WideGap().Split(line) is var spaced && Fits(spaced) ? spaced : GapBeforeName().Split(line);
        }
        if (joined is { } k && k + 1 < cells.Length && (splitter.Separator != ' ' || cells.Length > width))
            cells = [.. cells[..k], $"{cells[k]} {cells[k + 1]}", .. cells[(k + 2)..]];
        return [.. cells.Select(cell => new Heading(cell))];

        bool Fits(string[] texts) => texts.Count(text => text.Length > 0) - width is var spare && (spare == 0 || (spare == 1 && joined is not null));
    }

    /// <summary>The places of the headings that are the first name to be found, or else start with it, as one with a unit does.</summary>
    public static int[] Find(Heading[] headings, IEnumerable<string> names)
    {
        return names.Select(name => new Heading(name).Words).Where(words => words.Length > 0)
            .SelectMany(words => (int[][])[Places(heading => heading.Words.SequenceEqual(words)), Places(heading => heading.Words.StartsWith(words))])
            .FirstOrDefault(places => places.Length > 0, []);

        int[] Places(Func<Heading, bool> matches) => [.. Enumerable.Range(0, headings.Length).Where(k => matches(headings[k]))];
    }

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?>[\s,;]+)(?![(\[])")]
    private static partial Regex GapBeforeName();
}
