using System.Text.Json;
using System.Text.Json.Serialization;
using HpcDg.Meshes;
using HpcDg.Output.Hdf5;

namespace HpcDg.Output.Partitioned;

/// <summary>A boundary that has edges in a run. Those follow the edges of the boundaries before it in their table.</summary>
internal sealed record StoredBoundary(string Name, bool IsOpen, int Edges, long Checksum)
{
    public static readonly Member[] Members =
        [new("from_node", 0, typeof(long)), new("from", 8, typeof(double), 2), new("to_node", 24, typeof(long)), new("to", 32, typeof(double), 2)];
}

/// <summary>What a partitioned mesh says of itself, as JSON. docs/large-meshes.md describes the file.</summary>
/// <param name="Extent">Left, bottom, right and top.</param>
/// <param name="Area">In the units of the original.</param>
/// <param name="JoinedEdges">On periodic sides, counting both.</param>
/// <param name="Sides">The edges of each name in the original, joined or not.</param>
/// <param name="Projection">The longitude and latitude about which the places are projected already, or nothing.</param>
/// <param name="Periodic">The pairs that the case joined.</param>
/// <param name="Conditioned">For each boundary on which it matters, whether the case gave it a condition.</param>
/// <param name="Parts">The first row of each, and the number of rows.</param>
internal sealed partial record MeshHeader(
    long Cells, long Quads, long Nodes, long NodesChecksum, bool HasDepth, double[] Extent, double Area, long JoinedEdges,
    StoredBoundary[] Boundaries, OrderedDictionary<string, int> Sides, double[] Projection, string[][] Periodic,
    OrderedDictionary<string, bool> Conditioned, string[] Notes, long[] Parts)
{
    public const string Format = "hpcdg mesh";
    public const int Version = 1;

    /// <summary>The case's mesh.z, by which the depths were made, if it had one.</summary>
    public string? Z { get; init; }

    public static MeshHeader Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, HeaderJson.Default.MeshHeader) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidDataException("its header cannot be read");
        }
    }

    public Projection? Projected() => Projection is [double lon, double lat] ? new(lon, lat) : null;

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, HeaderJson.Default.MeshHeader);

    [JsonSerializable(typeof(MeshHeader))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    sealed partial class HeaderJson : JsonSerializerContext;
}
