using HpcDg.Discretization.Batches;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>
/// Where the water on either side of a face is thin, the bed there is raised by up to the height of a film. No film then flows, and since
/// both sides see the same sill, still water stays still.
/// </summary>
internal sealed unsafe class Sills(WaterScales scales, DgSpace space, Workspace work)
{
    /// <summary>The raised depths inside the points of the faces last done.</summary>
    public Lanes* Inside { get; } = space.Arena.Allocate<Lanes>(work.MostPoints);

    public Lanes* Outside { get; } = space.Arena.Allocate<Lanes>(work.MostPoints);

    /// <summary>Also lifts the workspace's surfaces to the bed, and leaves films with no velocity and no tracers.</summary>
    public void Raise(FaceSet set, Lanes* depthL, Lanes* depthR)
    {
        Lanes* inner = work.Inner, outer = work.Outer;
        Lanes film = All(scales.Film), minDepth = All(scales.MinDepth);
        for (int p = 0; p < set.Points; p++, inner += work.Variables, outer += work.Variables)
        {
            Lanes thinnest = Min(inner[0], outer[0]) + Min(depthL[p], depthR[p]), sill = Min(film, Max(Lanes.Zero, minDepth - thinnest));
            (Inside[p], Outside[p]) = (depthL[p] - sill, depthR[p] - sill);
            (Lanes scaleL, Lanes scaleR) = work.FaceCarriage[p];
            work.FaceCarriage[p] = new(Still(inner, depthL[p], Inside[p], scaleL), Still(outer, depthR[p], Outside[p], scaleR));
        }

        Lanes Still(Lanes* water, Lanes depth, Lanes raised, Lanes scale)
        {
            Lanes flowing = water[0] + depth - film;
            (water[0], water[1], water[2]) = (Max(-raised, water[0]), IfPositive(flowing, water[1], default), IfPositive(flowing, water[2], default));
            return IfPositive(flowing, scale, default);
        }
    }

    /// <summary>A step of the bed that rises out of the water is a wall to it. Adds that push to the fluxes of the faces last raised.</summary>
    public void Reflect<TWater, TSolver>(TWater water, FaceSet set, Lanes* fluxes) where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        Lanes* inner = work.Inner;
        for (int p = 0; p < set.Points; p++, inner += work.Variables, fluxes += work.Variables)
        {
            (Normal normal, Lanes halfLength) = set.Geometry[p / set.PointsPerFace];
            Lanes push = halfLength * WallBoundary.Flux<TWater, TSolver>(water, new(inner[0], Inside[p], inner[1], inner[2]), normal, null).Across;
            Lanes above = inner[0] + Outside[p];
            fluxes[1] = IfPositive(above, fluxes[1], Fma(normal.X, push, fluxes[1]));
            fluxes[2] = IfPositive(above, fluxes[2], Fma(normal.Y, push, fluxes[2]));
        }
    }
}
