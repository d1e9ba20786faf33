using System.Runtime.InteropServices;
using System.Text.Json;
using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports.Page;

/// <summary>Writes a report as the JSON that the page's scripts show. The writer escapes all that could end a script element.</summary>
internal sealed class PageData(Report report, Utf8JsonWriter json, Blobs blobs)
{
    /// <summary>Of the 20 MB that a page may have, the rest is for the scripts, the colours and the notes.</summary>
    const long Room = 19_000_000;

    const int MostPlaces = 2000, LongestName = 120, LongestCase = 100_000, LongestEntry = 400_000, TimeBits = 30;

    public static string Cut(string text, int length = LongestName) =>
        text.Length <= length ? text : $"{text.AsSpan(0, char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)}…";

    public void Write()
    {
        RunOutline run = report.Run;
        json.WriteStartObject();
        json.WritePropertyName("run");
        StationPlace[] places = [.. run.Stations.Take(MostPlaces).Select(station => station with { Name = Cut(station.Name) })];
        (run with { Title = Cut(run.Title, 4 * LongestName), Case = Cut(run.Case, LongestCase), Stations = places }).Write(json);
        WriteSummary();
        Write("stations", report.Stations);
        Write("history", report.History);
        var maps = new MapData(report, json, blobs);
        maps.Write(Room);
        WriteQuantities(maps);
        json.WriteStartObject("colours");
        foreach (ColourMap map in ColourMap.All) json.WriteString(map.Name, Convert.ToBase64String(map.Table()));
        json.WriteEndObject();
        json.WriteStartArray("notes");
        foreach (string note in report.Notes) json.WriteStringValue(note);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    void WriteSummary()
    {
        if (report.Summary is null) return;
        json.WriteStartObject("summary");
        foreach (JsonProperty entry in report.Summary.RootElement.EnumerateObject())
        {
            if (JsonMarshal.GetRawUtf8Value(entry.Value).Length <= LongestEntry) entry.WriteTo(json);
            else report.Notes.Add($"The entry '{entry.Name}' of summary.json is too long to show.");
        }
        json.WriteEndObject();
    }

    void Write(string name, List<Curve> curves)
    {
        json.WriteStartArray(name);
        foreach (Curve curve in curves)
        {
            json.WriteStartObject();
            json.WriteString("name", Cut(curve.Gauge.Station));
            json.WriteString("field", curve.Gauge.Field);
            Write(curve.Computed);
            if (curve is { Observed: { } observed, Comparison: { } comparison })
            {
                json.WriteStartObject("observed");
                Write(observed);
                json.WriteNumber("count", comparison.Count);
                if (double.IsFinite(comparison.Rms))
                {
                    json.WriteNumber("rms", comparison.Rms);
                    json.WriteNumber("bias", comparison.Bias);
                }
                json.WriteEndObject();
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    void Write(Trace trace)
    {
        blobs.Levels(json, "x", trace.Times, TimeBits);
        blobs.Floats(json, "y", trace.Values);
    }

    void WriteQuantities(MapData maps)
    {
        json.WriteStartObject("fields");
        foreach (string field in maps.Fields.Union(report.Run.Fields).Union(report.Stations.Select(curve => curve.Gauge.Field)))
        {
            Quantity quantity = Quantity.Of(field, report.Run);
            Write(field, maps.RangeOf(field) is { } range ? quantity.Spanning(range[0], range[1]) : quantity);
        }
        json.WriteEndObject();
        json.WriteStartObject("axes");
        for (int axis = 0; axis < 3; axis++) Write($"{axis}", Quantity.OfAxis(axis, report.Run));
        Write("time", Quantity.OfTime(report.Run));
        json.WriteEndObject();
    }

    void Write(string name, Quantity quantity)
    {
        json.WriteStartObject(name);
        json.WriteString("label", quantity.Label);
        json.WriteString("unit", quantity.Unit);
        json.WriteString("colours", quantity.Colours.Name);
        json.WriteNumber("low", quantity.Low);
        json.WriteNumber("high", quantity.High);
        json.WriteEndObject();
    }
}
