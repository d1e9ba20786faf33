using System.Globalization;
using System.Text;
using HpcDg.Cases.Reading.Toml;

namespace HpcDg.Cases.Adcirc;

/// <summary>A case with comments, and the files beside it. Tables may be filled in any order, and one that stays empty is left out.</summary>
/// <param name="stem">How the names of the files beside the case begin.</param>
internal sealed class CaseText(string stem)
{
    static readonly string[] Order = ["", "constants", "definitions", "data", "mesh", "space", "time", "water", "output", "checkpoint"];

    readonly OrderedDictionary<string, StringBuilder> tables = [];

    public OrderedDictionary<string, IEnumerable<string>> Files { get; } = [];

    public static string Quoted(string text) => TomlWriter.Value(new(text, default));

    public static string Days(double days) => Quoted($"{days:G15} * day");

    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>The name, with a number after it if it is taken. It is then taken too.</summary>
    public static string Unique(string name, HashSet<string> taken)
    {
        string unique = name;
        for (int k = taken.Count + 1; !taken.Add(unique); k++) unique = $"{name}_{k}";
        return unique;
    }

    /// <summary>A formula as a TOML value: bare if it is a number, and with a line for each term if it has several.</summary>
    public static string Formula(params IReadOnlyList<string> terms) => terms switch
    {
        [var only] => double.TryParse(only, NumberStyles.Float, null, out _) ? only : Quoted(only),
        _ => $"\"\"\"\n    {string.Join("\n  + ", terms)}\"\"\"",
    };

    /// <param name="value">As TOML.</param>
    public void Set(string table, string key, string value, string? comment = null)
    {
        tables.TryAdd(table, new());
        bool above = comment is not null && (value.Contains('\n') || key.Length + value.Length + comment.Length > 130);
        tables[table].Append(above ? $"# {comment}\n{key} = {value}\n" : $"{key} = {value}{(comment is null ? "" : $"  # {comment}")}\n");
    }

    /// <summary>A line for the user to take into use.</summary>
    public void Suggest(string table, string assignment, string comment)
    {
        tables.TryAdd(table, new());
        tables[table].Append($"# {assignment}  # {comment}\n");
    }

    /// <summary>Returns the file's name as a TOML value.</summary>
    public string AddTable(string name, string header, IEnumerable<string> rows)
    {
        Files[$"{stem}-{name}.csv"] = rows.Prepend(header);
        return Quoted($"{stem}-{name}.csv");
    }

    public IEnumerable<string> Lines() => tables
        .OrderBy(table => Order.IndexOf(table.Key.Split('.')[0]))
        .Select(table => $"\n{(table.Key == "" ? "" : $"[{table.Key}]\n")}{table.Value.ToString().TrimEnd()}");
}
