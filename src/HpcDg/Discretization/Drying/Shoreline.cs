using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>
/// Takes a batch through a stage where the bed may be dry. A shore element is a finite volume: the stage's ordinary terms change its contents,
/// and it settles to the level that holds them.
/// </summary>
/// <remarks>
/// Euler and the SSP schemes mix Euler steps convexly, and so keep every volume positive at steps that <see cref="ShoreRates"/> allows. If
/// another scheme or a longer step overdraws an element, that stays dry until the debt is repaid: water is conserved either way.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class Shoreline
{
    /// <summary>In m. Drag never sets the step in shallower water.</summary>
    const double LeastPaced = 0.25;

    /// <summary>Wind may lose its grip on water below this share of the deepest.</summary>
    const double WindShare = 0.05;

    readonly Wetness wetness;
    readonly Soundings soundings;
    readonly Settling settling;
    readonly ShoreRates rates;
    readonly Workspace work;
    readonly BatchFaces[] faces;
    readonly Lanes* present, past, future;

    /// <summary>For each batch, whether a state that a stage read or made was in doubt. If none was, stored states need no look.</summary>
    readonly bool[] everInDoubt;

    Lanes lumped;

    /// <summary>Whether the current batch may be other than plainly wet, and whether <see cref="lumped"/> has any lane.</summary>
    bool isInDoubt = true, anyLumped;

    public Shoreline(Wetness wetness, DgSpace space, Workspace work)
    {
        (this.wetness, soundings, this.work, faces) = (wetness, wetness.Soundings, work, space.Faces.OfBatch);
        (settling, Friction, rates) = (new(wetness, space, work.Variables), new(space, work), new(wetness, space, work));
        everInDoubt = new bool[space.Batches.Length];
        present = space.Arena.Allocate<Lanes>(3 * work.Variables);
        past = present + work.Variables;
        future = past + work.Variables;
    }

    public StiffFriction Friction { get; }

    /// <summary>The problem with forces that thin water can bear. For accuracy, drag still paces the deeper half of a run that starts wet.</summary>
    public Problem Tame(Problem problem, bool startsDry)
    {
        (var water, double deepest) = ((WaterMotion)problem.Motion, wetness.Scales.Deepest);
        double paced = startsDry ? double.MaxValue : Math.Max(deepest / 2, LeastPaced);
        return problem with { Motion = water with { Forces = water.Forces.InThinWater(water.Gravity, WindShare * deepest, paced) } };
    }

    /// <summary>
    /// Before the terms. In shore lanes, the workspace's state at the points becomes an even layer as deep as the wet part's mean, which
    /// any formula can be asked about. <see cref="Workspace.WetShare"/> says how much of the element that layer covers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prepare(Batch batch, Flow flow)
    {
        bool wasInDoubt = isInDoubt;
        isInDoubt = Any(wetness.InDoubt(batch, work.Nodal));
        if (isInDoubt || wasInDoubt) Expose(batch, flow.Depth(batch));
    }

    /// <summary>The current batch's wave rate, raised for what may happen on its shore and its boundaries.</summary>
    public Lanes Raise(Lanes rate, Batch batch, Field sideFluxes) =>
        Any(work.Exposure.Uneven) || faces[batch.Index].Patches.Length > 0 ? rates.Raise(rate, batch, present, sideFluxes) : rate;

    /// <summary>Before the update, which may overwrite the earlier state: does for the contents of shore elements what it does for polynomials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(Batch batch, Lanes* earlier)
    {
        (lumped, anyLumped) = (default, false);
        if (everInDoubt[batch.Index]) AdvanceContents(batch, earlier);
    }

    /// <summary>After the update, and after anything else that changes the new state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish(Batch batch, Lanes* updated)
    {
        if (anyLumped || Friction.IsHolding || Any(wetness.InDoubt(batch, updated))) Settle(batch, updated);
    }

    /// <summary>Before two states are blended node by node, in the lanes where the share of the first is neither 0 nor 1.</summary>
    /// <returns>Whether <see cref="AfterBlend"/> has to follow.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool BeforeBlend(Batch batch, Lanes* first, Lanes* second, Lanes share) => everInDoubt[batch.Index] && BlendContents(batch, first, second, share);

    /// <summary>Gives the shore elements of that blend the blend of their contents, which the blend of their levels does not hold.</summary>
    public void AfterBlend(Batch batch, Lanes* blend) => settling.Apply(batch, blend, exposure: default, lumped, future);

    bool BlendContents(Batch batch, Lanes* first, Lanes* second, Lanes share)
    {
        Lanes one = wetness.Of(batch, first).Shore, other = wetness.Of(batch, second).Shore;
        lumped = (one | other) & Vector512.GreaterThan(share * (Lanes.One - share), Lanes.Zero);
        if (!Any(lumped)) return false;
        wetness.Contents(batch, first, one, past);
        wetness.Contents(batch, second, other, present);
        for (int v = 0; v < work.Variables; v++) future[v] = Fma(share, past[v] - present[v], present[v]);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Expose(Batch batch, Lanes* depth)
    {
        everInDoubt[batch.Index] |= isInDoubt;
        Exposure exposure = isInDoubt ? wetness.Survey(batch, work.Nodal) : default;
        (work.Exposure, work.WetShare) = (exposure, Lanes.One);
        if (!Any(exposure.Uneven)) return;
        wetness.Contents(batch, work.Nodal, exposure.Shore, present);
        if (Any(exposure.Shore)) Spread(batch.Operator, depth, exposure.Shore);
    }

    void AdvanceContents(Batch batch, Lanes* earlier)
    {
        Lanes before = earlier == work.Nodal ? work.Exposure.Shore : wetness.Of(batch, earlier).Shore;
        lumped = before | work.Exposure.Shore;
        anyLumped = Any(lumped);
        if (!anyLumped) return;
        if (!Any(work.Exposure.Uneven)) wetness.Contents(batch, work.Nodal, shore: default, present);
        if (earlier != work.Nodal) wetness.Contents(batch, earlier, before, past);
        for (int v = 0; v < work.Variables; v++)
        {
            Lanes remembered = earlier == work.Nodal ? default : work.Memory * (present[v] - past[v]);
            future[v] = present[v] + Fma(work.Step, soundings.Integral(work.Rates + v, work.Variables), remembered);
        }
    }

    void Settle(Batch batch, Lanes* updated)
    {
        int variables = work.Variables;
        everInDoubt[batch.Index] = true;
        for (int v = 1; anyLumped && v < 3; v++)
        {
            Lanes mean = future[v] / soundings.Area;
            for (int n = 0; n < batch.Operator.Nodes; n++) updated[n * variables + v] = Where(lumped, mean, updated[n * variables + v]);
        }
        Friction.Apply(batch.Operator, updated);
        for (int v = 1; anyLumped && v < 3; v++) future[v] = soundings.Integral(updated + v, variables);
        Exposure exposure = wetness.Of(batch, updated);
        if (Any(lumped | exposure.Uneven)) settling.Apply(batch, updated, exposure, lumped, future);
    }

    void Spread(ElementOperator op, Lanes* depth, Lanes shore)
    {
        (Lanes level, int variables) = (work.Nodal[0], work.Variables);
        Lanes film = wetness.IsFilm(level), height = wetness.LayerAt(level), scale = Vector512.AndNot(height / present[0], film);
        work.WetShare = Where(shore, Vector512.AndNot(present[0] / (height * soundings.Area), film), Lanes.One);

        Lanes* state = work.OwnState(op.Points);
        for (int p = 0; p < op.Points; p++, state += variables)
        {
            state[0] = Where(shore, height - depth[p], state[0]);
            for (int v = 1; v < variables; v++) state[v] = Where(shore, scale * present[v], state[v]);
        }
    }
}
