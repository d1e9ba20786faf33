using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>
/// A given elevation. Where water flows in, it is the total head of a sea at rest: otherwise the inflow would bring
/// kinetic energy for nothing, and a false jet would grow where the boundary meets the coast.
/// </summary>
internal readonly unsafe struct ElevationBoundary : IWaterBoundary
{
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        Lanes eta = given[0];
        if (TWater.Advects)
        {
            // Flow out of a reservoir turns critical when it has dropped by a third of the head, and can drop no further.
            Lanes inflow = Min(inner.Across, Lanes.Zero);
            eta -= Min(inflow * inflow / (2 * water.Gravity), water.Column(eta, inner.Depth) / 3);
            eta = Max(-inner.Depth, eta);
        }
        Lanes across = inner.Across - water.WaveVelocity(inner.Eta, eta, inner.Depth);
        if (TWater.Advects) across = Max(across, -Sqrt(water.Gravity * water.Column(eta, inner.Depth)));
        return Riemann.Flux<TWater, TSolver>(water, inner, new(eta, inner.Depth, across, IfPositive(-across, Lanes.Zero, inner.Along)));
    }
}
