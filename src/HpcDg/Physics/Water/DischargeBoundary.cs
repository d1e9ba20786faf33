using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>A given inward discharge per unit length, met exactly unless it would take out more than can flow. Water enters square to the boundary.</summary>
internal readonly unsafe struct DischargeBoundary : IWaterBoundary
{
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        Lanes mass = -given[0], height = water.Column(inner.Eta, inner.Depth);
        if (TWater.Advects) mass = Min(height * (Max(Lanes.Zero, inner.Across) + Sqrt(water.Gravity * height)), mass);
        Lanes across = IfPositive(height, mass / height, Lanes.Zero);
        Lanes mirrored = Riemann.Flux<TWater, TSolver>(water, inner, inner with { Across = 2 * across - inner.Across }).Across;
        if (!TWater.Advects) return new(mass, mirrored, Lanes.Zero);

        // When no wave can reach the inlet from inside, nothing there sets its height: the water then enters at the critical one.
        Lanes critical = LaneMath.Pow(mass * mass / water.Gravity, All(1.0 / 3));
        Lanes choking = Sqrt(water.Gravity * critical) - inner.Across - 2 * Sqrt(water.Gravity * height);
        Lanes choked = 0.5 * water.Gravity * (3 * critical * critical - height * height);
        return new(mass, IfPositive(Min(-mass, choking), choked, mirrored), Max(mass, Lanes.Zero) * inner.Along);
    }
}
