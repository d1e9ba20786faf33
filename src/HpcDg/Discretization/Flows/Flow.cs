using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Potential;
using HpcDg.Numerics;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Flows;

/// <summary>What moves the tracers. It writes the terms of its own variables, which come first, and leaves its mass flux in the workspace.</summary>
internal abstract unsafe class Flow(Workspace work)
{
    /// <summary>The number of its own conserved variables.</summary>
    public abstract int Variables { get; }

    /// <summary>The depth at the nodes, where there is water.</summary>
    public virtual Field? Bed => null;

    /// <summary>Which elements are wet, where the bed can dry: in nonlinear water.</summary>
    public virtual Wetness? Wetness => null;

    /// <summary>Whether the scheme's step is set by the frequency of gravity waves, which is lower on a well-shaped triangle, and not by their decay.</summary>
    public bool CreditsShape { get; set; }

    protected Workspace Work => work;

    /// <summary>Collective.</summary>
    /// <param name="scales">Those of an earlier wiring of the run, by which its state was written and must be read.</param>
    public static Flow Create(Motion motion, DgSpace space, Workspace work, double time, WaterScales? scales) => motion switch
    {
        WaterMotion { Linear: true } water => ForWater(new LinearWater(water.Gravity), water, scales: null, space, work),
        WaterMotion water => ForWater(new NonlinearWater(water.Gravity), water, scales ?? WaterScales.Of(water, space, work, time), space, work),
        VelocityMotion velocity => new GivenFlow(new SampledVelocity(velocity), space, work),
        StreamfunctionMotion stream => new GivenFlow(new SampledStreamfunction(stream, space), space, work),
        PotentialMotion potential => new GivenFlow(new SampledPotential(potential, space), space, work),
        _ => throw new ArgumentOutOfRangeException(nameof(motion)),
    };

    public virtual void SetTime(double time)
    {
    }

    /// <summary>The fluxes and sources at the points of the current batch.</summary>
    public abstract void VolumeTerms(Batch batch);

    /// <summary>The numerical fluxes between the workspace's inner and outer states.</summary>
    public abstract void FaceFluxes(FaceSet set, Lanes* fluxes);

    /// <summary>The fluxes through a boundary, whose formulas' values for each point are <paramref name="stride"/> apart.</summary>
    public virtual void BoundaryFluxes(SideBatch set, BoundaryType type, Lanes* given, int stride, Lanes* fluxes) => FaceFluxes(set, fluxes);

    /// <summary>The mass flux out through the points of the last faces done. Its values are <see cref="OutflowStride"/> apart.</summary>
    public abstract Lanes* Outflow(FaceSet set, Lanes* fluxes);

    public int OutflowStride => Variables > 0 ? work.Variables : 1;

    /// <summary>How much the mass flux through the faces just done differs from the elements' own, summed without regard to sign.</summary>
    public virtual Lanes Mismatch(FaceSet set, Lanes* fluxes) => Lanes.Zero;

    /// <summary>Speed * perimeter / area in the current batch, after <see cref="VolumeTerms"/>.</summary>
    public abstract Lanes WaveRate(Batch batch);

    /// <summary>The fields and then h, from the conserved variables and the depth at some points.</summary>
    public abstract void ToPrimitives(Lanes* conserved, Lanes* depth, int points, Lanes* primitives);

    /// <summary>Turns the fields at a batch's points into the conserved variables, in place.</summary>
    public virtual void ToConserved(Batch batch, Lanes* values)
    {
    }

    /// <summary>The depth at a batch's points, where there is water.</summary>
    public virtual Lanes* Depth(Batch batch) => null;

    /// <summary>J / area times the flux, in or out, through all faces of an element that has this contravariant flux everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes Crossing(Shape shape, Lanes r, Lanes s) => shape switch
    {
        Shape.Triangle => Abs(r) + Abs(s) + Abs(r + s),
        Shape.Quad => Abs(r) + Abs(s),
        _ => Abs(r),
    };

    static Flow ForWater<TWater>(TWater equations, WaterMotion water, WaterScales? scales, DgSpace space, Workspace work)
        where TWater : struct, IWaterEquations
    {
        var bed = new Bed(water.Depth, space, work);
        Wetness? wetness = scales is null ? null : new(scales, bed.Nodal, space, work.Variables);
        return water.Solver == RiemannSolver.Hllc
            ? new WaterFlow<TWater, Hllc>(equations, bed, wetness, space, work)
            : new WaterFlow<TWater, Rusanov>(equations, bed, wetness, space, work);
    }
}
