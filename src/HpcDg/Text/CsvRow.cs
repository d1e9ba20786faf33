using System.Globalization;
using System.Text.RegularExpressions;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>One row of a <see cref="CsvTable"/>.</summary>
internal sealed partial class CsvRow(SourceLine where, List<string> cells, Dictionary<string, int> places, bool decimalComma)
{
    public SourceLine Where => where;

    public string Text(string column) =>
        cells[places[column]] is { Length: > 0 } text ? text : throw new InputException(where, $"the cell under '{column}' is empty.");

    /// <summary>A finite number, perhaps with Fortran's D for E or a typographic minus.</summary>
    public double Number(string column)
    {
        string text = Text(column).ToUpper().Replace('D', 'E').Replace('\u2212', '-');
        return double.TryParse(decimalComma ? text.Replace(',', '.') : text, NumberStyles.Float, null, out double value)
            && double.IsFinite(value)
            ? value
            : throw Error(column, "a finite number");
    }

    /// <summary>75.0 is 75, but 1.000 may be one or a thousand, and is refused.</summary>
    public long WholeNumber(string column) =>
        Number(column) is var value && double.IsInteger(value) && Math.Abs(value) < 1e15 && !Thousands().IsMatch(Text(column))
            ? (long)value
            : throw Error(column, "a whole number without separators");

    public InputException Error(string column, string expected) =>
        new(where, $"{column} must be {expected}, not {Excerpt.Of(Text(column))}.");

    [GeneratedRegex(@"[.,]\d{3}$")]
    private static partial Regex Thousands();
}
