using HpcDg.Physics;

namespace HpcDg.Cases;

/// <summary>
/// At most one of Velocity and Streamfunction is given: neither where water carries the species, or where they only diffuse.
/// Species are in the file's order.
/// </summary>
internal sealed record TransportSettings(
    IReadOnlyList<Formula>? Velocity,
    Formula? Streamfunction,
    IReadOnlyList<SpeciesSettings> Species,
    IReadOnlyList<Located<Reaction>> Reactions);

/// <summary>Unless given, Initial and Source are 0, Inflow is Initial and Diffusivity is the transport's.</summary>
internal sealed record SpeciesSettings(
    string Name, Formula Initial, Formula Source, Formula Inflow, Formula Diffusivity, Formula? Exact,
    IReadOnlyList<SpeciesBoundarySettings> Boundaries);

/// <summary>One of Value and Flux is given.</summary>
internal sealed record SpeciesBoundarySettings(Located<string> Name, Formula? Value, Formula? Flux);
