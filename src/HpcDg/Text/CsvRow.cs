using System.Text.RegularExpressions;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>One row of a <see cref="CsvTable"/>.</summary>
internal sealed partial class CsvRow(SourceLine where, List<string> cells, Dictionary<string, int> places, bool decimalComma)
{
    public SourceLine Where => where;

    public string Text(string column) =>
        cells[places[column]] is { Length: > 0 } text ? text : throw new InputException(where, $"the cell under '{column}' is empty.");

    public double Number(string column) =>
        Numeral.TryParse(Text(column), decimalComma, out double value) && double.IsFinite(value) ? value : throw Error(column, "a finite number");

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
