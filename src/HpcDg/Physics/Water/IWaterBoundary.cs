namespace HpcDg.Physics.Water;

internal enum BoundaryType
{
    Wall,
    Elevation,
    Discharge,
    Radiation,
    Exact,
}

/// <summary>A boundary condition at a point.</summary>
internal unsafe interface IWaterBoundary
{
    /// <summary>The flux out of the domain. <paramref name="given"/> holds the values of the condition's formulas.</summary>
    static abstract FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver;
}
