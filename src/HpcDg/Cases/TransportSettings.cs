using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Cases;

/// <summary>
/// At most one of Velocity, Streamfunction and Potential is given: none where water carries the species, or where they only diffuse.
/// Species are in the file's order.
/// </summary>
internal sealed record TransportSettings(
    IReadOnlyList<Formula>? Velocity,
    Formula? Streamfunction,
    PotentialSettings? Potential,
    IReadOnlyList<SpeciesSettings> Species,
    IReadOnlyList<Located<Reaction>> Reactions);

/// <summary>A potential flow, by its streamfunction on at least one boundary. The boundaries are in the order of their names.</summary>
internal sealed record PotentialSettings(IReadOnlyList<(Located<string> Name, Formula Value)> Boundaries);

/// <summary>Unless given, Initial and Source are 0, Inflow is Initial and Diffusivity is the transport's.</summary>
internal sealed record SpeciesSettings(
    string Name, Formula Initial, Formula Source, Formula Inflow, Formula Diffusivity, Formula? Exact,
    IReadOnlyList<SpeciesBoundarySettings> Boundaries)
{
    /// <inheritdoc cref="Physics.Species.Label"/>
    public string Label { get; init; } = Name;

    /// <summary>Null if they are left to the limiter.</summary>
    public Located<Interval>? Bounds { get; init; }

    /// <summary>Null if it is left to the space.</summary>
    public Located<int>? Order { get; init; }
}

/// <summary>One of Value and Flux is given.</summary>
internal sealed record SpeciesBoundarySettings(Located<string> Name, Formula? Value, Formula? Flux);
