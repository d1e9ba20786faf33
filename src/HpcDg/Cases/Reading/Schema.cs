using System.Text.Json.Nodes;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>
/// The JSON Schema of a case, which a test makes from docs/case-file.md. A reader knows its own table alone, so this is what tells a user
/// of the keys elsewhere. It is opened only for a message.
/// </summary>
internal static class Schema
{
    const string Any = "NAME";

    static readonly Lazy<string[][]> Keys = new(() => [.. Below(JsonNode.Parse(Text)!, [])]);

    public static string Text => Embedded.Text(typeof(Schema).Assembly, "case.schema.json");

    /// <summary>The tables that have a key of this name, dotted, those within a given table first.</summary>
    public static IEnumerable<string> TablesWith(string key, string near) => Keys.Value
        .Where(path => path[^1] == key)
        .Select(path => string.Join('.', path[..^1]))
        .OrderByDescending(table => table.Split('.')[0] == near.Split('.')[0]);

    /// <summary>The keys of a table; none if they are the user's own.</summary>
    public static IEnumerable<string> KeysOf(string table) =>
        from path in Keys.Value
        let parts = table.Split('.')
        where path.Length == parts.Length + 1 && path[^1] != Any && parts.Zip(path).All(pair => pair.Second == Any || pair.Second == pair.First)
        select path[^1];

    static IEnumerable<string[]> Below(JsonNode table, string[] path)
    {
        IEnumerable<KeyValuePair<string, JsonNode?>> keys = table["properties"]?.AsObject() ?? [];
        if (table["additionalProperties"] is JsonObject any) keys = keys.Append(new(Any, any));
        return keys.SelectMany(key => Below(key.Value!, [.. path, key.Key]).Prepend([.. path, key.Key]));
    }
}
