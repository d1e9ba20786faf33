using System.Text.RegularExpressions;

namespace HpcDg.Text;

/// <summary>The title of a column, such as "Time (s)" or "gauge5_m".</summary>
internal sealed partial record Heading(string Text)
{
    /// <summary>Its runs of letters and digits, in lower case.</summary>
    public string[] Words { get; } = [.. Word().Matches(Text.ToLower()).Select(word => word.Value)];

    /// <summary>The headings in a line above rows of some width. People align them with blanks, whatever parts the numbers.</summary>
    public static Heading[] In(string line, CellSplitter splitter, int width)
    {
        line = line.TrimStart('#', '%', '!');
        string[] cells = splitter.Texts(line);
        if (char.IsWhiteSpace(splitter.Separator) && cells.Count(cell => cell.Length > 0) != width)
            cells = WideGap().Split(line.Trim()) is var spaced && spaced.Length == width ? spaced : GapBeforeName().Split(line.Trim());
        return [.. cells.Select(cell => new Heading(cell))];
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
