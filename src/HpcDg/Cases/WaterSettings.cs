using HpcDg.Physics.Water;

namespace HpcDg.Cases;

/// <param name="Depth">In this formula alone, the variable depth is that of the mesh file.</param>
/// <param name="Initial">eta, u and v.</param>
/// <param name="Exact">eta, u and v, each null unless given.</param>
internal sealed record WaterSettings(
    double Gravity,
    double Density,
    bool Linear,
    Formula Depth,
    double? MinDepth,
    Formula Coriolis,
    FrictionSettings? Friction,
    Formula WindX,
    Formula WindY,
    Formula Potential,
    Formula Pressure,
    Formula Viscosity,
    IReadOnlyList<Formula> Initial,
    IReadOnlyList<Formula?> Exact,
    IReadOnlyList<WaterBoundarySettings> Boundaries);

internal sealed record FrictionSettings(FrictionLaw Law, Formula Coefficient);

/// <summary>The boundary is given Ramp * (Value + Tides). Unless given, Value is 0 and Ramp is 1.</summary>
internal sealed record WaterBoundarySettings(
    Located<string> Name, BoundaryType Type, Formula Value, TideTable? Tides, Formula Ramp, IReadOnlyDictionary<string, Formula> Concentrations);
