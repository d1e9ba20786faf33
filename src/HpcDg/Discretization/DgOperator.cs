using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.FiniteVolumes;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Hybrid;
using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.LowerOrders;
using HpcDg.Discretization.Shocks;
using HpcDg.Discretization.Stages;
using HpcDg.Discretization.Viscosity;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization;

/// <summary>The one batch driver. A stage passes over memory once: each batch gets its terms and its update while it is in cache.</summary>
[SkipLocalsInit]
internal sealed unsafe class DgOperator : IEquations
{
    readonly DgSolution solution;
    readonly DgSpace space;
    readonly Workspace work;
    readonly Flow flow;
    readonly TracerFluxes tracers;
    readonly Stirring? stirring;
    readonly Sources sources;
    readonly PointSources? pointSources;
    readonly SideFluxes sides;
    readonly IDiffusion? diffusion;
    readonly ViscousTerms? viscosity;
    readonly Filter? filter;
    readonly PerOperator<ReducedOperator?>? reductions;
    readonly Halo.Exchange halo;
    readonly Everyone everyone;
    Field memory;
    Field? spare;
    SolverStatistics statistics;

    /// <summary>Collective.</summary>
    public DgOperator(
        DgSolution solution, Problem problem, ModalFilter? filter = null, DiffusionScheme scheme = DiffusionScheme.Ip, SolverSettings? solver = null,
        Reconstruction? reconstruction = null)
    {
        (this.solution, space, work, flow, Reconstruction) = (solution, solution.Space, solution.Work, solution.Flow, reconstruction);
        tracers = new(flow, work);
        stirring = flow.Bed is not null && problem.Species.Count > 0 ? new(flow, work) : null;
        sides = new(problem.Boundaries, flow, tracers, space, work)
        {
            Reconstruction = reconstruction,
            Curl = problem.Motion is StreamfunctionMotion or PotentialMotion ? new(flow, space.Mesh, work) : null,
        };
        if (scheme == DiffusionScheme.Hdg && (problem.Diffuses || problem.Motion is not WaterMotion)) Hybrid = new(this, problem, solver ?? new());
        if (flow.Wetness is { } wetness && Hybrid is null) Shoreline = new(wetness, space, work);
        sources = new(Shoreline?.Tame(problem, solution.StartsDry) ?? problem, flow, Shoreline?.Friction, space, work);
        pointSources = problem.PointSources.Count > 0 ? new(problem, solution, sources.Made) : null;
        diffusion = !problem.Diffuses ? null
            : reconstruction is not null ? new CellDiffusion(problem, solution, reconstruction)
            : Hybrid ?? (IDiffusion)new DiffusionTerms(scheme, problem, solution);
        viscosity = problem.Motion is WaterMotion { Viscosity.IsZero: false } water ? new(water, problem.Boundaries, solution) : null;
        this.filter = filter is null ? null : new(filter, flow, space, work);
        if (flow.Bed is null && solution.Truncation is { Orders: var orders })
            reductions = new(space.Layout, op => ReducedOperator.For(op, orders, space.Arena));
        halo = space.Halo.For(space.Arena, work.Variables);
        everyone = new(space.Layout);
        memory = space.NewField(work.Variables);
        Watch = new(space.Mesh, work.Variables);
    }

    public DgSolution Solution => solution;

    ISolution IEquations.Solution => solution;

    public ISpace Space => space;

    public Field State => solution.State;

    public Field? Bed => flow.Bed;

    public Terms Terms { get; set; } = Terms.All;

    /// <summary>Across how many faces an element's rates of change by these terms depend on the state.</summary>
    public int Reach => Reconstruction?.Reach ?? (Diffusion as DiffusionTerms)?.Reach ?? 1;

    /// <summary>The scheme of a case that asks for HDG, which solves for implicit stages in its own way.</summary>
    public HybridDiffusion? Hybrid { get; }

    /// <summary>Null where the bed cannot dry.</summary>
    public Shoreline? Shoreline { get; }

    public ShockLimiter? Shocks { get; set; }

    /// <summary>Gives finite volumes their traces.</summary>
    public Reconstruction? Reconstruction { get; }

    public TracerLimiter? Limiter { get; set; }

    ITracerLimiter? IEquations.Limiter => Limiter;

    public Watch Watch { get; }

    public Phases Phases { get; } = new();

    public Tally Inflow => sides.Inflow;

    public Tally Made => sources.Made;

    /// <summary>HDG solves for its traces at every stage.</summary>
    public SolverStatistics Statistics
    {
        get => Hybrid?.Solver.Statistics ?? statistics;
        set
        {
            statistics = value;
            Hybrid?.Solver.Statistics = value;
        }
    }

    bool Flows => (Terms & Terms.Flow) != 0;

    IDiffusion? Diffusion => (Terms & Terms.Diffusion) != 0 ? diffusion : null;

    ViscousTerms? Viscosity => Flows ? viscosity : null;

    /// <summary>Two states, and six values a node for the geometry.</summary>
    public static double LeastBytes(long nodes, int variables) => sizeof(double) * (2.0 * variables + 6) * nodes;

    public void KeepThreeStates() => spare ??= space.NewField(work.Variables);

    public void Advance(in Stage stage)
    {
        Field state = solution.State, next = stage.KeepsMemory ? spare! : memory;
        Advance(stage, everyone, memory, next);
        solution.State = next;
        if (stage.KeepsMemory) spare = state;
        else memory = state;
    }

    /// <summary>Collective. Writes the next state of some elements, and leaves the present one as it is.</summary>
    /// <param name="earlier">The stage's q0.</param>
    public void Advance(in Stage stage, IParticipants participants, Field earlier, Field next)
    {
        Sweep(stage, participants, earlier, next);
        Watch.NextStage();
    }

    public void Evaluate(double time, Field state, Field rates, double weight = 0)
    {
        (Field present, solution.State) = (solution.State, state);
        Sweep(new(time, FromMemory: 0, FromRate: 0, KeepsMemory: false, weight, IsLast: false), everyone, earlier: null, rates);
        solution.State = present;
    }

    public void Conclude(double time)
    {
        foreach (Batch batch in filter is null ? [] : space.Batches)
        {
            work.LoadMetrics(batch);
            filter!.Apply(batch, solution.State.Of(batch));
        }
        solution.Truncation?.Apply();
        Inspect(time, mayDry: false);
        Measure(time);
    }

    public void Measure(double time)
    {
        SetTime(time);
        Diffusion?.Survey(solution.State, time, watch: null);
        Viscosity?.Publish(space.Batches, solution.State, watch: null);
        if (Shoreline is not null) sides.Compute(solution.State, shared: false, weight: 0, everyone);
        foreach (Batch batch in space.Batches) VolumeTerms(batch, weight: default, step: default, measure: true);
    }

    /// <summary>Speed * perimeter / area in a batch, at the time that the flow was last set to.</summary>
    public Lanes Crossings(Batch batch)
    {
        work.Load(batch, solution.State);
        Shoreline?.Prepare(batch, flow.Depth(batch));
        flow.VolumeTerms(batch);
        return flow.WaveRate(batch);
    }

    public void Inspect(double time) => Inspect(time, mayDry: true);

    public double[] Contents() => solution.Contents();

    void Inspect(double time, bool mayDry)
    {
        SetTime(time);
        halo.Start(solution.State);
        halo.Finish();
        diffusion?.Survey(solution.State, time, Watch);
        viscosity?.Publish(space.Batches, solution.State, Watch);
        foreach (Batch batch in space.Batches)
        {
            VolumeTerms(batch, weight: default, step: default, measure: false);
            FaceTerms(batch, step: default);
            if (!mayDry) work.Shallowest = Vector512.AndNot(work.Shallowest, work.Exposure.Shore);
            Watch.Inspect(space.Layout.Elements(batch), work.Nodal, batch.Operator.Nodes, work.Shallowest);
        }
    }

    void SetTime(double time)
    {
        flow.SetTime(time);
        sources.SetTime(time);
        pointSources?.SetTime(time);
        sides.SetTime(time);
        viscosity?.SetTime(time);
    }

    /// <summary>Writes the next state, or without an earlier one the rates alone.</summary>
    void Sweep(in Stage stage, IParticipants participants, Field? earlier, Field result)
    {
        Field state = solution.State;

        if (Reconstruction is null) halo.Start(state);
        else Reconstruction.Start(state);
        Phases.End(Phase.HaloSend);
        SetTime(stage.Time);
        if (Flows) sides.Compute(state, shared: false, stage.Weight, participants);
        Phases.End(Phase.Sides);
        if (Viscosity is { } viscous)
        {
            viscous.Publish(participants.Seen(onBorder: true), state, Watch);
            viscous.Start();
            viscous.Publish(participants.Seen(onBorder: false), state, Watch);
            Phases.End(Phase.Diffusion);
        }
        if (Diffusion is { } ahead)
        {
            ahead.Start(state, stage, participants, Watch, Inflow);
            Phases.End(Phase.Diffusion);
        }
        foreach (Batch batch in participants.Moving(onBorder: false)) Advance(batch, stage, participants, earlier, result);
        Phases.End(Phase.Interior);
        if (Reconstruction is null) halo.Finish();
        else Reconstruction.Finish();
        Viscosity?.Finish();
        Diffusion?.Finish();
        participants.FinishExchange();
        Phases.End(Phase.HaloWait);
        if (Flows) sides.Compute(state, shared: true, stage.Weight, participants);
        foreach (Batch batch in participants.Moving(onBorder: true)) Advance(batch, stage, participants, earlier, result);
        Phases.End(Phase.Border);
    }

    void Advance(Batch batch, in Stage stage, IParticipants participants, Field? earlier, Field result)
    {
        Lanes share = participants.Share(batch), step = stage.FromRate * share;
        Lanes* written = result.Of(batch);
        ReducedOperator? reduced = earlier is null ? null : reductions?[batch];
        space.Lookahead.Fetch(batch, solution.State);
        VolumeTerms(batch, stage.Weight * share, step, stage.Measures, reduced);
        if (Flows) FaceTerms(batch, step, reduced);
        Viscosity?.Add(batch);
        Diffusion?.Add(batch);
        participants.Reconcile(batch, work.Terms + 3 * batch.Operator.Points * work.Variables);
        Limiter?.Record(batch, stage.Weight);
        if (reduced is not null) reduced.Integration.Apply(work.Terms, work.Rates);
        else batch.Operator.Integrate(work.Terms, work.Metrics.First, earlier is null ? written : work.Rates, work.Variables, work.Scratch);
        if (earlier is null) return;

        Lanes fromMemory = IfPositive(share, All(stage.FromMemory), default);
        Lanes* remembered = stage.FromMemory == 0 ? work.Nodal : earlier.Of(batch);
        Shoreline?.Advance(batch, remembered, fromMemory, step);
        bool finite = reduced is null
            ? Update(new AllValues(batch.Operator.Nodes * work.Variables), fromMemory, step, remembered, written)
            : Update(reduced.Unknowns, fromMemory, step * work.Metrics[0].InverseJacobian, remembered, written);
        reduced?.Completion.Apply(written, written);
        if (!finite || Vector512.LessThanOrEqualAny(work.Shallowest, Lanes.Zero))
            Watch.Inspect(space.Layout.Elements(batch), written, batch.Operator.Nodes, work.Shallowest);
        Shocks?.Apply(batch, written);
        if (stage.IsLast) filter?.Apply(batch, written);
        Shoreline?.Finish(batch, written);
        if (reduced is null) solution.Truncation?.Apply(batch, written);
    }

    void VolumeTerms(Batch batch, Lanes weight, Lanes step, bool measure, ReducedOperator? reduced = null)
    {
        ElementOperator op = batch.Operator;
        work.Load(batch, solution.State, reduced?.Interpolation);
        Shoreline?.Prepare(batch, flow.Depth(batch));
        // The fluxes inside a finite volume move nothing, and matter only for its rate.
        if (Flows && (Reconstruction is null || measure))
        {
            flow.VolumeTerms(batch);
            tracers.InVolume(op.Points);
        }
        else
        {
            new Span<Lanes>(work.Terms, (3 * op.Points + op.FacePoints) * work.Variables).Clear();
        }
        Lanes sourceRate = (Terms & Terms.Sources) != 0 ? sources.Add(batch, weight, step, measure) : default;
        Lanes pouring = Flows && pointSources is not null ? pointSources.Add(batch, weight, measure) : default;
        if (!measure) return;
        Lanes waveRate = (Flows ? flow.WaveRate(batch) : default) * op.Stiffness + Max(Diffusion?.Rate(batch) ?? default, Viscosity?.Rate(batch) ?? default);
        waveRate += pouring;
        waveRate = Shoreline?.Raise(waveRate, batch, sides.Fluxes) ?? waveRate;
        Watch.Measure(space.Layout.Elements(batch), waveRate, sourceRate);
        Watch.Keep(batch.Index, waveRate, sourceRate);
    }

    void FaceTerms(Batch batch, Lanes step, ReducedOperator? reduced = null)
    {
        ElementOperator op = batch.Operator;
        BatchFaces faces = space.Faces.OfBatch[batch.Index];
        Lanes* fluxes = work.Terms + 3 * op.Points * work.Variables;
        if (reduced is not null) reduced.Trace(batch, faces, solution.State, work);
        else if (Reconstruction is null) faces.Trace(solution.State, work.Inner, work.Outer, work.Scratch);
        else Reconstruction.Trace(batch, work.Inner, work.Outer);
        flow.FaceFluxes(faces, fluxes);
        tracers.OnFaces(faces, fluxes);
        faces.Patch(sides.Fluxes, fluxes);
        sides.Curl?.Restore(faces, fluxes);
        Shocks?.Detect(batch, faces, fluxes);
        stirring?.Add(batch, faces, fluxes, step);
    }

    /// <summary>Returns whether the new state is finite.</summary>
    bool Update<TValues>(TValues values, Lanes fromMemory, Lanes fromRate, Lanes* earlier, Lanes* updated) where TValues : struct, IValues
    {
        Lanes* current = work.Nodal, rates = work.Rates;
        Lanes notFinite = default;
        for (nint k = 0, count = values.Count; k < count; k++)
        {
            nint i = values[k];
            // The state is wanted soonest, by the neighbours that come before it.
            PrefetchAfter(current + i, distance: 512);
            PrefetchAfter(updated + i);
            Lanes value = current[i] + Fma(fromRate, rates[i], fromMemory * (current[i] - earlier[i]));
            updated[i] = Flushed(value);
            notFinite |= value - value;
        }
        return notFinite.AsInt64() == Vector512<long>.Zero;
    }
}
