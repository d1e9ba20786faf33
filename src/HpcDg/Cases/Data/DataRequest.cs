using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>What a case says of one data file.</summary>
/// <param name="Key">The entry's dotted key.</param>
/// <param name="Column">The heading or number of the column of values.</param>
internal sealed record DataRequest(string Key, string Path, SourceLine NamedAt, string? Column)
{
    const int MostMegabytes = 16_000;

    /// <summary>Whether the run may reach beyond the data.</summary>
    public bool MayFallShort { get; init; }

    /// <summary>What holds there, if not the nearest value.</summary>
    public Expr? Outside { get; init; }

    /// <summary>Stands in where the file has no value.</summary>
    public double? Default { get; init; }

    public SourceLine Whole => new(Path);

    public TextFile Open() => new(Path, "data file", MostMegabytes, NamedAt);

    /// <summary>The column that the case names, or else the only one of numbers, or else the one that is called value.</summary>
    public int ValuePlace(TableLayout table)
    {
        int[] others = table.Others;
        if (others.Length == 0) throw new InputException(table.Where, $"the table has {table.Width} columns, and needs {table.Width + 1}.");
        if (Column is null && (others.Length == 1 ? others : Array.FindAll(others, k => !table.HoldsText(k))) is [var only]) return only;
        if (Heading.Find(table.Headings, [Column ?? "value"]).Except(table.Places).ToArray() is { Length: > 0 } named) return table.Only(named);
        if (int.TryParse(Column, out int number) && others.Contains(number - 1)) return number - 1;

        string choices = Excerpt.Of(string.Join(", ", others.Select(k => table.Headings.ElementAtOrDefault(k)?.Text ?? $"{k + 1}")));
        throw new InputException(table.Where, Column is null
            ? $"several columns could hold the values. Choose one with the key 'column': {choices}."
            : $"there is no column {Excerpt.Of(Column)} of values. There are {choices}.");
    }
}
