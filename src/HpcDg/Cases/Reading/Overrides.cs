using System.Text.RegularExpressions;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>Applies <c>--set KEY=VALUE</c> to the tree of a case file.</summary>
internal static partial class Overrides
{
    const string Flag = "--set ";

    /// <summary>Keys of one table that exclude one another, so that setting one removes the others.</summary>
    static readonly Dictionary<string, string[]> Alternatives = new()
    {
        ["mesh"] = ["file", "grid"],
        ["time"] = ["dt", "cfl"],
        ["water.friction"] = ["linear", "quadratic", "manning"],
        ["transport"] = ["velocity", "streamfunction"],
    };

    public static bool IsOverride(SourceLine where) => where.Line == 0 && where.File.StartsWith(Flag, StringComparison.Ordinal);

    public static void Apply(string assignment, TomlEntries root)
    {
        if (Assignment().Match(assignment) is not { Success: true } match)
            throw new InputException($"{Flag}{Excerpt.Of(assignment)}: expected KEY=VALUE, such as space.order=3.");
        string key = match.Groups["key"].Value.Trim();
        var where = new SourceLine(Flag + key);
        string[] path = ReadKey(key, where);

        TomlEntries table = root;
        for (int depth = 0; depth < path.Length; depth++)
        {
            string part = path[depth];
            if (Alternatives.GetValueOrDefault(TomlWriter.Key(path[..depth])) is { } group && group.Contains(part))
                foreach (string other in group.Except([part])) table.Remove(other);

            if (depth == path.Length - 1) table[part] = ReadValue(match.Groups["value"].Value.Trim(), where);
            else table = Enter(table, part, where);
        }
    }

    static TomlEntries Enter(TomlEntries table, string key, SourceLine where)
    {
        // A switch, such as filter = true, holds nothing that would be lost.
        if (table.GetValueOrDefault(key)?.Value is null or bool) table[key] = new(new TomlEntries(), where);
        return table[key].Value as TomlEntries
            ?? throw new InputException(where, $"{Excerpt.Of(key)} is set at {table[key].Where}, and not as a table. Set the whole of it.");
    }

    /// <summary>
    /// What is not TOML is a word, a formula or a path. The brackets keep "2 # 3" from passing for a number and a comment.
    /// </summary>
    static TomlNode ReadValue(string text, SourceLine where) =>
        TryRead($"value = [{text}]", where)?.Values.ToArray() is [{ Value: TomlNode[] and [var value] }] ? value : new(text, where);

    static string[] ReadKey(string key, SourceLine where)
    {
        List<string> path = [];
        for (var table = TryRead($"{key} = 0", where); table is { Count: 1 }; table = table.GetAt(0).Value.Value as TomlEntries)
            path.Add(table.GetAt(0).Key);
        return path.Count > 0 ? [.. path] : throw new InputException(where, "this is not a dotted key, such as space.order.");
    }

    static TomlEntries? TryRead(string text, SourceLine where)
    {
        try
        {
            return new TomlReader(_ => where).Read(text);
        }
        catch (InputException)
        {
            return null;
        }
    }

    [GeneratedRegex("""^(?<key>(?:[^="'#\p{Cc}]|"(?:[^"\\\p{Cc}]|\\.)*"|'[^'\p{Cc}]*')+)=(?<value>.*)$""", RegexOptions.Singleline)]
    private static partial Regex Assignment();
}
