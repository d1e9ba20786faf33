using HpcDg.Physics;

namespace HpcDg.Cases;

/// <summary>
/// One of Velocity and Streamfunction is given, or neither where water carries the species. Species are in the file's order.
/// </summary>
internal sealed record TransportSettings(
    IReadOnlyList<Formula>? Velocity,
    Formula? Streamfunction,
    IReadOnlyList<SpeciesSettings> Species,
    IReadOnlyList<Located<Reaction>> Reactions);

/// <summary>Unless given, Initial and Source are 0 and Inflow is Initial.</summary>
internal sealed record SpeciesSettings(
    string Name, Formula Initial, Formula Source, Formula Inflow, Formula? Exact, IReadOnlyList<SpeciesBoundarySettings> Boundaries);

internal sealed record SpeciesBoundarySettings(Located<string> Name, Formula Value);
