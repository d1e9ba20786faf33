using System.Text.Json.Nodes;
using HpcDg.Meshes;
using HpcDg.Meshes.Quality;
using HpcDg.Time;

namespace HpcDg.Cli.MeshReports;

/// <summary>What <c>mesh info --json</c> prints.</summary>
internal static class MeshJson
{
    public static string Of(MeshInfo info, int order)
    {
        var all = new JsonObject
        {
            ["format"] = info.Format,
            ["nodes"] = info.Nodes,
            ["triangles"] = info.Triangles,
            ["quads"] = info.Quads,
            ["area"] = info.Area,
            ["boundary_edges"] = info.BoundaryEdges,
            ["boundaries"] = new JsonObject(info.Boundaries.Select(boundary => KeyValuePair.Create(boundary.Key, (JsonNode?)boundary.Value))),
        };
        if (info.Measured is not { } mesh) return all.ToString();
        StillWaterSteps steps = StillWaterSteps.Of(mesh, order);
        all["coordinates"] = mesh.IsInDegrees ? "degrees" : "metres";
        all["quality"] = new JsonObject(Measure.All(mesh).Select(one => KeyValuePair.Create(one.Name.Replace(' ', '_'), (JsonNode?)Of(one))));
        all["time_step"] = steps.Limiting.Count == 0 ? null : new JsonObject
        {
            ["order"] = order,
            ["step"] = steps.Limiting[0].Step,
            ["median"] = steps.Median,
            ["local_gain"] = steps.LocalGain,
            ["limiting"] = new JsonArray([.. steps.Limiting.Select(element => Of(element, mesh.HasDepth))]),
        };
        return all.ToString();
    }

    static JsonObject Of(Measure measure) => At(
        measure.Where, ("value", measure.Extreme), ("median", measure.Median), ("bound", measure.Bound),
        ("beyond", measure.Bound is null ? null : measure.Beyond));

    static JsonObject Of(StillWaterSteps.Element element, bool hasDepth) => At(
        element.Where, ("step", element.Step), ("depth", hasDepth ? element.Outline.Deepest : null), ("shortest_edge", element.Outline.ShortestEdge),
        ("smallest_angle", element.Outline.LeastAngle));

    static JsonObject At(Spot spot, params (string Key, double? Value)[] figures)
    {
        var entry = new JsonObject { [spot.Kind] = spot.Number, ["x"] = spot.X, ["y"] = spot.Y };
        foreach ((string key, double? value) in figures) entry[key] = value is { } number && double.IsFinite(number) ? number : null;
        return entry;
    }
}
