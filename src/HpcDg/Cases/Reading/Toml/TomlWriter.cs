using System.Text;

namespace HpcDg.Cases.Reading.Toml;

/// <summary>Writes a tree as TOML that reads back as the same tree, in the same order.</summary>
internal static class TomlWriter
{
    public static string Document(TomlEntries root)
    {
        var text = new StringBuilder();
        Write(text, root, []);
        return text.ToString().TrimStart('\n');
    }

    public static string Key(params IEnumerable<string> path) => string.Join('.', path.Select(part =>
        part.Length > 0 && part.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? part : Quoted(part)));

    public static string Value(TomlNode node) => node.Value switch
    {
        bool flag => flag ? "true" : "false",
        string text => Quoted(text),
        double number => double.IsFinite(number) ? $"{number}{(double.IsInteger(number) && !$"{number}".Contains('E') ? ".0" : "")}"
            : double.IsNaN(number) ? "nan" : number > 0 ? "inf" : "-inf",
        TomlNode[] list => $"[{string.Join(", ", list.Select(Value))}]",
        TomlEntries table => $"{{ {string.Join(", ", table.Select(Pair))} }}",
        var whole => $"{whole}",
    };

    static void Write(StringBuilder text, TomlEntries table, string[] path)
    {
        // Only the root, whose order means nothing, may have its values moved above its tables. Elsewhere a table before a value is inline.
        var entries = table.OrderBy(entry => path.Length == 0 && entry.Value.Value is TomlEntries).ToList();
        int lines = entries.FindLastIndex(entry => entry.Value.Value is not TomlEntries) + 1;
        if (path.Length > 0 && (lines > 0 || entries.Count == 0)) text.Append($"\n[{Key(path)}]\n");
        foreach (var entry in entries[..lines]) text.Append($"{Pair(entry)}\n");
        foreach (var (key, node) in entries[lines..]) Write(text, (TomlEntries)node.Value, [.. path, key]);
    }

    static string Pair(KeyValuePair<string, TomlNode> entry) => $"{Key(entry.Key)} = {Value(entry.Value)}";

    static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"))}\"";
}
