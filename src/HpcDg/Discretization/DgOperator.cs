using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization;

/// <summary>The one batch driver. A stage passes over memory once: each batch gets its terms and its update while it is in cache.</summary>
[SkipLocalsInit]
internal sealed unsafe class DgOperator
{
    readonly DgSolution solution;
    readonly DgSpace space;
    readonly Workspace work;
    readonly Flow flow;
    readonly TracerFluxes tracers;
    readonly Sources sources;
    readonly SideFluxes sides;
    readonly Filter? filter;
    readonly Halo.Exchange halo;
    readonly Field memory;
    Field next;

    /// <summary>Collective.</summary>
    public DgOperator(DgSolution solution, Problem problem, ModalFilter? filter = null)
    {
        (this.solution, space, work, flow) = (solution, solution.Space, solution.Work, solution.Flow);
        tracers = new(flow, work);
        sources = new(problem, flow, space, work);
        sides = new(problem.Boundaries, flow, tracers, space, work);
        this.filter = filter is null ? null : new(filter, flow, space, work);
        halo = space.Halo.For(space.Arena, work.Variables);
        (memory, next) = (space.NewField(work.Variables), space.NewField(work.Variables));
        Watch = new(space.Layout, work.Variables);
    }

    public DgSolution Solution => solution;

    public Watch Watch { get; }

    public Phases Phases { get; } = new();

    /// <summary>For each conserved variable.</summary>
    public Tally Inflow => sides.Inflow;

    /// <summary>For each species.</summary>
    public Tally Made => sources.Made;

    /// <summary>The state, the next state and the second register, and about as much as two more variables for the geometry.</summary>
    public static double LeastBytes(long nodes, int variables) => 3.0 * sizeof(double) * (variables + 2) * nodes;

    /// <summary>Advances the solution by one stage. The last of a step also measures the rates.</summary>
    public void Advance(in Stage stage)
    {
        int interior = space.Layout.InteriorBatches;
        Field state = solution.State;

        halo.Start(state);
        Phases.End(Phase.HaloSend);
        SetTime(stage.Time);
        sides.Compute(state, shared: false, stage.Weight);
        Phases.End(Phase.Sides);
        foreach (Batch batch in space.Batches.AsSpan(..interior)) Advance(batch, stage);
        Phases.End(Phase.Interior);
        halo.Finish();
        Phases.End(Phase.HaloWait);
        sides.Compute(state, shared: true, stage.Weight);
        foreach (Batch batch in space.Batches.AsSpan(interior..)) Advance(batch, stage);
        Phases.End(Phase.Border);

        (solution.State, next) = (next, state);
        Watch.NextStage();
    }

    /// <summary>Measures the rates that the present state would have at a given time, and changes nothing.</summary>
    public void Measure(double time)
    {
        SetTime(time);
        foreach (Batch batch in space.Batches) VolumeTerms(batch, weight: 0, measure: true);
    }

    /// <summary>Looks for faults in the present state.</summary>
    public void Inspect(double time)
    {
        SetTime(time);
        halo.Start(solution.State);
        halo.Finish();
        foreach (Batch batch in space.Batches)
        {
            VolumeTerms(batch, weight: 0, measure: false);
            FaceTerms(batch);
            Watch.Inspect(batch, work.Nodal, work.Shallowest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Look(object[] items, int index)
    {
        if (index >= items.Length) return;
        object item = items[index];
        Prefetch((void*)Unsafe.As<object, nint>(ref item));
        Prefetch((byte*)Unsafe.As<object, nint>(ref item) + 64);
    }

    void SetTime(double time)
    {
        flow.SetTime(time);
        sources.SetTime(time);
        sides.SetTime(time);
    }

    void Advance(Batch batch, in Stage stage)
    {
        Look(space.Batches, batch.Index + 4);
        Look(space.Faces.OfBatch, batch.Index + 4);
        VolumeTerms(batch, stage.Weight, measure: stage.IsLast);
        FaceTerms(batch);
        batch.Operator.Integrate(work.Terms, work.Metrics.First, work.Rates, work.Variables, work.Scratch);
        bool finite = Update(batch, stage);
        if (!finite || Vector512.LessThanOrEqualAny(work.Shallowest, Lanes.Zero)) Watch.Inspect(batch, next.Of(batch), work.Shallowest);
        if (stage.IsLast) filter?.Apply(batch, next.Of(batch));
    }

    void VolumeTerms(Batch batch, double weight, bool measure)
    {
        work.Load(batch, solution.State);
        flow.VolumeTerms(batch);
        tracers.InVolume(batch.Operator.Points);
        Lanes sourceRate = sources.Add(batch, weight, measure);
        if (measure) Watch.Measure(batch, flow.WaveRate(batch), sourceRate);
    }

    void FaceTerms(Batch batch)
    {
        ElementOperator op = batch.Operator;
        BatchFaces faces = space.Faces.OfBatch[batch.Index];
        Lanes* fluxes = work.Terms + 3 * op.Points * work.Variables;
        faces.Trace(solution.State, work.Inner, work.Outer, work.Scratch);
        flow.FaceFluxes(faces, fluxes);
        tracers.OnFaces(faces, fluxes);
        faces.Patch(sides.Fluxes, fluxes);
    }

    /// <summary>Returns whether the new state is finite.</summary>
    bool Update(Batch batch, in Stage stage)
    {
        Lanes* current = work.Nodal, rates = work.Rates, remembered = memory.Of(batch), updated = next.Of(batch);
        Lanes fromMemory = All(stage.FromMemory), fromRate = All(stage.FromRate), kept = All(stage.Accumulates ? 1 : 0), notFinite = default;
        (bool reads, bool writes) = (!stage.IsFirst, !stage.IsLast);
        for (nint i = 0, count = batch.Operator.Nodes * work.Variables; i < count; i++)
        {
            // The state is wanted soonest, by the neighbours that come before it.
            PrefetchAfter(current + i, distance: 512);
            PrefetchAfter(updated + i);
            PrefetchAfter(remembered + i);
            Lanes old = reads ? remembered[i] : default, change = Fma(fromRate, rates[i], fromMemory * old), value = current[i] + change;
            if (writes) remembered[i] = Fma(kept, old, change);
            updated[i] = value;
            notFinite |= value - value;
        }
        return notFinite.AsInt64() == Vector512<long>.Zero;
    }
}
