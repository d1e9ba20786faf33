using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace HpcDg.Tests.Manual;

/// <summary>Makes the JSON Schema of a case from the manual's keys. It keeps to draft 4, which is what Taplo knows.</summary>
internal static class CaseSchema
{
    /// <summary>The JSON types of each word for what a key takes. A number may be a formula, and a whole number may stand for a name.</summary>
    static readonly Dictionary<string, string[]> Types = new()
    {
        ["number"] = ["number", "string"],
        ["formula"] = ["number", "string"],
        ["text"] = ["string", "integer"],
        ["path"] = ["string", "integer"],
        ["date"] = ["string"],
        ["flag"] = ["boolean"],
        ["table"] = ["object"],
    };

    static readonly JsonSerializerOptions Style = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text()
    {
        var root = new JsonObject { ["$schema"] = "http://json-schema.org/draft-04/schema#", ["title"] = "A case of HpcDg" };
        foreach (ManualKey key in ManualKey.All)
        {
            string[] parts = key.Path.Split('.');
            JsonObject table = parts[..^1].Aggregate(root, Child), node = Child(table, parts[^1]);
            if (key.Default == "required") (table["required"] ??= new JsonArray()).AsArray().Add(parts[^1]);
            node["description"] = Describe(key);
            Allow(node, key.Takes, key);
            if (DefaultOf(key) is { } value) node["default"] = value;
        }
        return root.ToJsonString(Style) + "\n";
    }

    /// <summary>Whether a key may have a value of a JSON type, by what the manual says that it takes.</summary>
    public static bool Allows(ManualKey key, string type)
    {
        var node = new JsonObject();
        Allow(node, key.Takes, key);
        return node["type"]!.AsArray().GetValues<string>().Any(known => known == type || (known, type) == ("number", "integer"));
    }

    static JsonObject Child(JsonObject table, string name)
    {
        AddTypes(table, "object");
        if (name == "NAME") return table["additionalProperties"] as JsonObject ?? (table["additionalProperties"] = new JsonObject()).AsObject();
        table["additionalProperties"] ??= false;
        JsonNode child = (table["properties"] ??= new JsonObject())[name.Replace("[]", "")] ??= new JsonObject();
        return (name.EndsWith("[]", StringComparison.Ordinal) ? child["items"]! : child).AsObject();
    }

    /// <summary>Alternatives are joined by "or". "list of" and "formula of" come last, as they take the rest of the cell.</summary>
    static void Allow(JsonObject node, string takes, ManualKey key)
    {
        string[] halves = new Regex("(?:^| or )lists? of ").Split(Regex.Replace(takes, "(formula)s? of .*", "$1"), count: 2);
        string[] kinds = halves[0].Split(" or ", StringSplitOptions.RemoveEmptyEntries);
        foreach (string kind in kinds)
        {
            AddTypes(node, kind[0] == '`' ? ["string"] : Types.GetValueOrDefault(kind.TrimEnd('s')) ?? throw new FormatException(
                $"In docs/case-file.md, say what {key.Path} takes by {string.Join(", ", Types.Keys)}, \"or\", \"list of\" and `\"choices\"`, not '{kind}'."));
        }
        if (halves is [_, var items])
        {
            AddTypes(node, "array");
            Allow((node["items"] = new JsonObject()).AsObject(), items == "those" ? halves[0] : items, key);

            // JSON has no infinity, so Taplo hands over null for TOML's.
            if (key.Meaning.Contains("`inf`")) AddTypes(node["items"].AsObject(), "null");
        }
        if (!kinds.Any(kind => kind[0] == '`')) return;

        var choices = new JsonArray([.. key.Choices.Select(word => (JsonNode)word)]);
        if (kinds.Any(kind => kind[0] != '`')) node["examples"] = choices;
        else if (halves.Length == 1) node["enum"] = choices;
        else node["anyOf"] = new JsonArray(new JsonObject { ["enum"] = choices }, new JsonObject { ["type"] = "array" });
    }

    static void AddTypes(JsonObject node, params string[] types)
    {
        JsonArray known = (node["type"] ??= new JsonArray()).AsArray();
        foreach (string type in types.Except(known.GetValues<string>()).ToArray()) known.Add(type);
    }

    /// <summary>Editors show Markdown, but cannot follow the manual's links.</summary>
    static string Describe(ManualKey key) => Regex.Replace(
        $"{key.Meaning}\n\nTakes: {key.Takes}.{key.Default switch { "" => "", "required" => " Required.", var text => $" Default: {text}." }}",
        @"\[([^\[\]]*)\]\([^)]*\)", "$1").Replace(@"\|", "|");

    /// <summary>Null if the manual gives it in words.</summary>
    static JsonNode DefaultOf(ManualKey key) =>
        Regex.Match(key.Default, @"^`([""\[][^`]*|true|false)`$") is { Success: true } literal ? JsonNode.Parse(literal.Groups[1].Value)
        : double.TryParse(key.Default, out double number) ? number
        : null;
}
