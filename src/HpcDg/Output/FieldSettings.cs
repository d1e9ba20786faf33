using HpcDg.Time;

namespace HpcDg.Output;

internal enum FieldFormat
{
    Vtkhdf,
    Ugrid,
}

/// <summary>What the field files need to know of a case.</summary>
/// <param name="Times">When fields are due.</param>
internal sealed record FieldSettings(IReadOnlyList<FieldFormat> Formats, Schedule Times)
{
    public string Title { get; init; } = "";

    /// <summary>The date in UTC at t = 0, if the case has a calendar.</summary>
    public DateTime? Epoch { get; init; }

    /// <summary>If so, units are SI, and the first fields are eta, u and v.</summary>
    public bool HasWater { get; init; }

    /// <summary>The units that the case gives: of species by name, of lengths as x and of times as t.</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    /// <summary>Where degrees adapt, the highest that they may reach.</summary>
    public int? HighestDegree { get; init; }

    /// <summary>Whether the mesh may be another at each time.</summary>
    public bool MeshChanges { get; init; }
}
