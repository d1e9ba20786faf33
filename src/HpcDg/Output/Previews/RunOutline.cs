using System.Text.Json;
using HpcDg.Meshes;

namespace HpcDg.Output.Previews;

/// <summary>What a report must know of a case. The run writes it at its start, so it is there whatever becomes of the run.</summary>
/// <param name="Dimension">0 for a box.</param>
/// <param name="Epoch">The date at t = 0, if the case has one.</param>
internal sealed record RunOutline(string Title, int Dimension, double Start, double End, DateTime? Epoch, string[] Fields)
{
    public string Method { get; init; } = "";

    public string Case { get; init; } = "";

    public bool HasWater { get; init; }

    /// <summary>If so, x and y are longitude and latitude.</summary>
    public bool IsGeographic { get; init; }

    /// <summary>How many times of fields the case asks for.</summary>
    public long FieldTimes { get; init; }

    /// <summary>By the name of a species, or x for lengths and t for times.</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<StationPlace> Stations { get; init; } = [];

    public static RunOutline Read(JsonElement json) => new(
        json.GetProperty("title").GetString()!, json.GetProperty("dimension").GetInt32(), json.GetProperty("start").GetDouble(),
        json.GetProperty("end").GetDouble(), json.TryGetProperty("epoch", out JsonElement epoch) ? epoch.GetDateTime() : null,
        ReadFields(json.GetProperty("fields")))
    {
        Method = json.GetProperty("method").GetString()!,
        Case = json.GetProperty("case").GetString()!,
        HasWater = json.GetProperty("water").GetBoolean(),
        IsGeographic = json.GetProperty("geographic").GetBoolean(),
        FieldTimes = json.GetProperty("field_times").GetInt64(),
        Units = ReadUnits(json.GetProperty("units")),
        Stations = ReadStations(json.GetProperty("stations")),
    };

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("title", Title);
        json.WriteString("method", Method);
        json.WriteNumber("dimension", Dimension);
        json.WriteNumber("start", Start);
        json.WriteNumber("end", End);
        if (Epoch is { } epoch) json.WriteString("epoch", epoch);
        json.WriteBoolean("water", HasWater);
        json.WriteBoolean("geographic", IsGeographic);
        json.WriteNumber("field_times", FieldTimes);
        json.WriteStartArray("fields");
        foreach (string field in Fields) json.WriteStringValue(field);
        json.WriteEndArray();
        json.WriteStartObject("units");
        foreach (string name in Units.Keys) json.WriteString(name, Units[name]);
        json.WriteEndObject();
        json.WriteStartObject("stations");
        foreach (StationPlace station in Stations)
        {
            json.WriteStartArray(station.Name);
            for (int axis = 0; axis < 3; axis++) json.WriteNumberValue(station.At[axis]);
            json.WriteEndArray();
        }
        json.WriteEndObject();
        json.WriteString("case", Case);
        json.WriteEndObject();
    }

    static string[] ReadFields(JsonElement json)
    {
        var fields = new string[json.GetArrayLength()];
        for (int k = 0; k < fields.Length; k++) fields[k] = json[k].GetString()!;
        return fields;
    }

    static Dictionary<string, string> ReadUnits(JsonElement json)
    {
        Dictionary<string, string> units = [];
        foreach (JsonProperty unit in json.EnumerateObject()) units[unit.Name] = unit.Value.GetString()!;
        return units;
    }

    static List<StationPlace> ReadStations(JsonElement json)
    {
        List<StationPlace> stations = [];
        foreach (JsonProperty station in json.EnumerateObject())
            stations.Add(new(station.Name, new(station.Value[0].GetDouble(), station.Value[1].GetDouble(), 0) { Z = station.Value[2].GetDouble() }));
        return stations;
    }
}

/// <param name="At">In the user's coordinates.</param>
internal sealed record StationPlace(string Name, Vertex At);
