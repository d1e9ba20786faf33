namespace HpcDg.Physics.Water;

/// <summary>No flow through, free slip along.</summary>
internal readonly unsafe struct WallBoundary : IWaterBoundary
{
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        FaceFlux reflected = Riemann.Flux<TWater, TSolver>(water, inner, inner with { Across = -inner.Across });
        return new(Lanes.Zero, reflected.Across, Lanes.Zero);
    }
}
