using System.Text.Json.Nodes;

namespace HpcDg.Output;

/// <summary>Builds the objects of the summary.</summary>
internal static class Json
{
    public static JsonObject Table(params IEnumerable<(string Key, JsonNode? Value)> entries) => new(entries.Select(e => KeyValuePair.Create(e.Key, e.Value)));

    public static JsonArray List(long[] numbers) => new([.. numbers.Select(number => (JsonNode)number)]);

    /// <summary>JSON has no NaN or infinity, so they are null.</summary>
    public static JsonObject Numbers(params IEnumerable<(string Key, double Value)> entries) =>
        Table(entries.Select(e => (e.Key, double.IsFinite(e.Value) ? (JsonNode?)e.Value : null)));
}
