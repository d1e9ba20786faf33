using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.FiniteVolumes;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Hybrid;
using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.LowerOrders;
using HpcDg.Discretization.Shocks;
using HpcDg.Discretization.Stages;
using HpcDg.Discretization.Viscosity;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Discretization;

/// <summary>The one batch driver. A stage passes over memory once: each batch gets its terms and its update while it is in cache.</summary>
[SkipLocalsInit]
internal sealed unsafe partial class DgOperator : IEquations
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
        space.Faces.Locate(solution.State, space.Arena);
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

    bool HasSources => (Terms & Terms.Sources) != 0 && sources.Exist;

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

    /// <summary>Collective. Works out the next state of some elements, and leaves the present one as it is.</summary>
    /// <param name="earlier">The stage's q0.</param>
    /// <param name="next">Without it, the participants keep the next state.</param>
    public void Advance(in Stage stage, IParticipants participants, Field earlier, Field? next = null)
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
        work.Step = work.Weight = default;
        foreach (Batch batch in space.Batches) VolumeTerms(batch, measure: true);
    }

    /// <summary>Speed * perimeter / area in a batch, at the time that the flow was last set to.</summary>
    public Lanes Crossings(Batch batch)
    {
        work.Load(batch, solution.State);
        Shoreline?.Prepare(batch, flow);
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
        work.Step = work.Weight = default;
        foreach (Batch batch in space.Batches)
        {
            VolumeTerms(batch, measure: false);
            FaceTerms(batch);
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
    void Sweep(in Stage stage, IParticipants participants, Field? earlier, Field? result)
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
        foreach (Batch batch in participants.Moving(onBorder: false))
        {
            Advance(batch, stage, participants, earlier, result);
            if (batch.Index % IHaloExchange.BatchesToNudge == 0) halo.Nudge();
        }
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
}
