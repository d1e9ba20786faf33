using System.Text.Json.Nodes;
using HpcDg.Meshes;

namespace HpcDg.Output.Analysis;

/// <summary>A highest value, with its time and its place in the plane.</summary>
internal readonly record struct Peak(double Value, double Time, double X, double Y)
{
    /// <summary>The place is in the user's own coordinates, as a station's would be.</summary>
    public JsonObject ToJson(MeshPart mesh)
    {
        (double x, double y) = mesh.Projection?.ToDegrees(X, Y) ?? (X, Y);
        return new() { ["value"] = Value, ["time"] = Time, ["place"] = mesh.Dimension == 1 ? new JsonArray(x) : new JsonArray(x, y) };
    }

    public string Describe(string unit, MeshPart mesh) => $"{Value:G5} {unit} at {mesh.Describe(X, Y)}, t = {Time:G7}";
}
