using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>Lets waves leave, while a wave of the given elevation comes in from a sea at rest at level 0.</summary>
internal readonly unsafe struct RadiationBoundary : IWaterBoundary
{
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        // Where the bed stands above that sea, the water runs out onto dry land.
        Lanes rest = Max(Lanes.Zero, -inner.Depth), incoming = TWater.Advects ? Max(-inner.Depth, given[0]) : given[0];
        Lanes leaving = 0.5 * (inner.Across + water.WaveVelocity(rest, inner.Eta, inner.Depth));
        Lanes entering = water.WaveVelocity(rest, incoming, inner.Depth);
        Lanes eta = water.WaveLevel(rest, leaving + entering, inner.Depth), across = leaving - entering;
        return Riemann.Flux<TWater, TSolver>(water, inner, new(eta, inner.Depth, across, IfPositive(-across, Lanes.Zero, inner.Along)));
    }
}
