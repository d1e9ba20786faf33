using System.Text;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Reads the named columns of a table, in any order and letter case, whichever separator its header uses.</summary>
internal static class CsvTable
{
    /// <summary>How far down the header may stand, below a title or comments.</summary>
    const int MostRowsAboveHeader = 50;

    const string Separators = ",;\t|";

    /// <summary>The rows below the header that hold anything. Other columns, and lines that start with '#', are passed over.</summary>
    public static IEnumerable<CsvRow> Parse(string text, string file, IReadOnlyList<string> columns)
    {
        var (separator, headerLine, header) = Separators
            .SelectMany(mark => Split(text, mark).Take(MostRowsAboveHeader).Select(row => (mark, row.Line, Names: Names(row.Cells))))
            .DefaultIfEmpty((mark: ',', Line: 0, Names: []))
            .MaxBy(row => columns.Count(row.Names.Contains));
        foreach (string column in columns)
        {
            if (!header.Contains(column))
                throw new InputException(new(file, headerLine), $"the column '{column}' is missing. Needed: {string.Join(", ", columns)}.");
            if (header.Count(column) > 1) throw new InputException(new(file, headerLine), $"the column '{column}' appears twice.");
        }

        Dictionary<string, int> places = columns.ToDictionary(column => column, column => header.IndexOf(column));
        int needed = places.Values.Max() + 1, named = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        foreach (var (line, cells, closed) in Split(text, separator).Where(row => row.Line > headerLine))
        {
            if (!closed) throw new InputException(new(file, line), "a quotation mark is never closed.");
            // Cells beyond the header are what decimal commas leave in a comma-separated table; every value after one would be wrong.
            if (cells.Count < needed || cells.Skip(named).Any(cell => cell.Length > 0))
                throw new InputException(new(file, line), $"this row has {cells.Count} cells, but the header has {named}.");
            yield return new(new(file, line), cells, places, decimalComma: separator != ',');
        }
    }

    static string[] Names(List<string> cells) => [.. cells.Select(cell => cell.ToLower().Replace(' ', '_').Replace('-', '_'))];

    /// <summary>Records as in RFC 4180, each with its first line, and whether its quotes are closed.</summary>
    static IEnumerable<(int Line, List<string> Cells, bool Closed)> Split(string text, char separator)
    {
        var cell = new StringBuilder();
        for (int at = 0, line = 1; at < text.Length; at++, line++)
        {
            int first = line;
            bool quoted = false, blank = true, comment = text[at] == '#';
            List<string> cells = [];
            for (; at < text.Length && (quoted || text[at] != '\n'); at++)
            {
                char c = text[at];
                if (c == '\n') line++;
                if (comment) continue;
                if (c == '"' && quoted && at + 1 < text.Length && text[at + 1] == '"') cell.Append(text[at++]);
                else if (c == '"' && (quoted || blank)) quoted = !quoted;
                else if (c == separator && !quoted) cells.Add(Take(cell));
                else cell.Append(c);
                blank = cell.Length == 0 || (blank && char.IsWhiteSpace(c));
            }
            cells.Add(Take(cell));
            if (cells.Any(value => value.Length > 0)) yield return (first, cells, !quoted);
        }
    }

    static string Take(StringBuilder cell)
    {
        string value = cell.ToString().Trim();
        cell.Clear();
        return value;
    }
}
