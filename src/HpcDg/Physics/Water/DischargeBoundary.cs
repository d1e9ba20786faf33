using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>A given inward discharge per unit length, met exactly. Water enters square to the boundary.</summary>
internal readonly unsafe struct DischargeBoundary : IWaterBoundary
{
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        Lanes mass = -given[0], across = mass / water.Column(inner.Eta, inner.Depth);
        Lanes mirrored = Riemann.Flux<TWater, TSolver>(water, inner, inner with { Across = 2 * across - inner.Across }).Across;
        return new(mass, mirrored, TWater.Advects ? Max(mass, Lanes.Zero) * inner.Along : Lanes.Zero);
    }
}
