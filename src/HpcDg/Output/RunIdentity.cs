using System.Text.Json;
using System.Text.Json.Serialization;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Output.Checkpoints;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>What makes two runs the same case: the keys that a restart may not change, the order of the fields, and the mesh.</summary>
internal sealed partial record RunIdentity(
    Dictionary<string, string> Keys, string[] Fields, long Elements, string[] Boundaries, string MeshChecksum)
{
    /// <summary>The one key that a run which lacked it may gain.</summary>
    public const string Calendar = "time.start_date";

    const int MostNamed = 5, LongestValue = 80;

    Func<string, string, bool>? extends;

    /// <summary>Collective.</summary>
    public static RunIdentity Of(CaseStamp stamp, ISolution solution, Communicator ranks)
    {
        MeshPart mesh = solution.Mesh;
        var checksum = new Checksum();
        for (int element = 0; element < mesh.Count; element++) checksum.Add(mesh.Number(element), new StoredElement(mesh, element, 0), []);
        Dictionary<string, string> keys = stamp.Identity.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary();
        return new(keys, [.. solution.Fields], mesh.GlobalCount, [.. mesh.BoundaryNames], $"{checksum.Total(ranks):x16}") { extends = stamp.Extends };
    }

    public static RunIdentity Parse(string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, Json.Default.RunIdentity) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidDataException("the case's identity cannot be read");
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json.Default.RunIdentity);

    /// <summary>Names what has changed since an earlier run, or is null for the same case.</summary>
    public string? ChangeFrom(RunIdentity earlier)
    {
        string[] changes =
        [
            .. from key in Keys.Keys.Union(earlier.Keys.Keys)
               let was = earlier.Keys.GetValueOrDefault(key)
               let now = Keys.GetValueOrDefault(key)
               where was != now && (was is null ? key != Calendar : extends?.Invoke(key, was) != true)
               select $"{key} was {Show(was)} and is now {Show(now)}",
        ];
        if (changes.Length > MostNamed) return $"{string.Join("; ", changes[..MostNamed])}; and {changes.Length - MostNamed} more";
        if (changes.Length > 0) return string.Join("; ", changes);
        if (!Fields.SequenceEqual(earlier.Fields)) return $"the fields were {Show(earlier.Fields)} and are now {Show(Fields)}";
        if (Elements != earlier.Elements) return $"the mesh had {earlier.Elements} elements and now has {Elements}";
        if (!Boundaries.SequenceEqual(earlier.Boundaries))
            return $"the mesh's boundaries were {Show(earlier.Boundaries)} and are now {Show(Boundaries)}";
        return MeshChecksum == earlier.MeshChecksum ? null : "the mesh has other corners, depths or connections";
    }

    static string Show(string[] names) => Show($"[{string.Join(", ", names)}]");

    static string Show(string? value) =>
        value is null ? "not given" : (value.Length > LongestValue ? value[..LongestValue] + "..." : value).ReplaceLineEndings(" ");

    [JsonSerializable(typeof(RunIdentity))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true,
        RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    sealed partial class Json : JsonSerializerContext;
}
