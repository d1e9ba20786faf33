using System.Buffers;

namespace HpcDg.Text;

internal static class CsvCell
{
    static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>Text as it is written to a CSV file. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string Of(string text)
    {
        if (IsFormula(text)) text = "'" + text;
        return text.ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    /// <summary>The reverse of <see cref="Of"/>.</summary>
    public static string Unwrap(string cell)
    {
        string text = cell is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : cell;
        return text is ['\'', .. var rest] && IsFormula(rest) ? rest : text;
    }

    static bool IsFormula(string text) => text.FirstOrDefault(c => c != '\'' && !char.IsWhiteSpace(c)) is '=' or '+' or '-' or '@';
}
