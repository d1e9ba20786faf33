using HpcDg.Text;

namespace HpcDg.Cli.Studies;

/// <param name="Value">Text, a number, or null for an empty cell.</param>
/// <param name="Format">How a number is shown on the terminal. A file gets all its digits.</param>
internal sealed record Column<T>(string Name, Func<T, object?> Value, string? Format = null);

/// <summary>The rows of a study, for a file and for the terminal.</summary>
internal sealed class Table<T>(IReadOnlyList<T> rows, params IReadOnlyList<Column<T>> columns)
{
    public IEnumerable<string> Csv() => rows
        .Select(row => columns.Select(column => column.Value(row) is var value && value is string text ? CsvCell.Of(text) : $"{value}"))
        .Prepend(columns.Select(column => CsvCell.Of(column.Name)))
        .Select(cells => string.Join(',', cells));

    /// <summary>Aligned, with text to the left and numbers to the right.</summary>
    public IEnumerable<string> Lines()
    {
        string[][] aligned = [.. columns.Select(Align)];
        return Enumerable.Range(0, rows.Count + 1).Select(line => string.Join("  ", aligned.Select(cells => cells[line])).TrimEnd());
    }

    string[] Align(Column<T> column)
    {
        object?[] values = [.. rows.Select(column.Value)];
        string[] cells = [column.Name, .. values.Select(value => (value as IFormattable)?.ToString(column.Format, null) ?? $"{value}")];
        int width = cells.Max(cell => cell.Length);
        bool isText = values.All(value => value is string or null);
        return [.. cells.Select(cell => isText ? cell.PadRight(width) : cell.PadLeft(width))];
    }
}
