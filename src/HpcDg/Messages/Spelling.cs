namespace HpcDg.Messages;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    const int LongestList = 12;

    /// <summary>A sentence to follow "unknown name.": the nearest known name, and the others too when it is not a near miss.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        string[] names = [.. known.Distinct()];
        if (names.Length == 0) return "There is none to choose from.";
        if (NearMiss(unknown, names) is { } nearest) return $"Did you mean '{nearest}'?";
        string[] listed = [.. names.OrderBy(name => Distance(unknown, name)).Take(LongestList)];
        return $"Known, nearest first: '{string.Join("', '", listed)}'{(names.Length > LongestList ? ", ..." : ".")}";
    }

    /// <summary>The known name that a slip or two would turn into this one, if any.</summary>
    public static string? NearMiss(string unknown, IEnumerable<string> known) =>
        known.MinBy(name => Distance(unknown, name)) is { } nearest && Distance(unknown, nearest) <= Math.Max(1, unknown.Length / 3) ? nearest : null;

    /// <summary>Edits between two words, ignoring case; swapping two neighbouring letters is one edit.</summary>
    static int Distance(string first, string second)
    {
        const int LongestWord = 100;
        string a = first[..Math.Min(first.Length, LongestWord)].ToLower(), b = second[..Math.Min(second.Length, LongestWord)].ToLower();
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
