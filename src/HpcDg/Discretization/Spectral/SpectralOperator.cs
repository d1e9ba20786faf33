using System.Runtime.Intrinsics;
using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>
/// The driver of spectral elements. A stage passes over the batches, which give their shares to the nodes. Nodes that have all of theirs
/// sum them, add their sources and move on while they are still in cache. The shares that other ranks need travel meanwhile.
/// </summary>
internal sealed unsafe class SpectralOperator(SpectralSolution solution, Problem problem, IElementTerms fluxes, Watch watch, SpectralFilter? filter)
    : IEquations
{
    readonly SpectralSpace space = solution.Space;
    readonly NodeSum sum = solution.Space.Sum(solution.Variables);
    readonly NodeSources sources = new(problem, solution.Space, solution.Water);
    readonly ElementLoads? loads = problem.PointSources.Count > 0 ? new(problem, solution.Space) : null;
    readonly Field memory = solution.Space.NewField(solution.Variables);

    public SpectralSpace Space => space;

    ISpace IEquations.Space => space;

    public ISolution Solution => solution;

    public Field State => solution.State;

    public Field? Bed => solution.Water?.Bed;

    public Terms Terms { get; set; } = Terms.All;

    public ITracerLimiter? Limiter { get; set; }

    public Watch Watch => watch;

    public Phases Phases { get; } = new();

    public Tally Inflow => fluxes.Inflow;

    public Tally Made => sources.Made;

    public SolverStatistics Statistics { get; set; }

    ElementLoads? Loads => (Terms & Terms.Flow) != 0 ? loads : null;

    /// <summary>For each node of each element: its shares of the variables, about as much again at the distinct nodes, and the geometry.</summary>
    public static double LeastBytes(long nodes, int variables) => sizeof(double) * (2.0 * variables + 16) * nodes;

    /// <summary>Two are enough, since a stage changes the state in place.</summary>
    public void KeepThreeStates()
    {
    }

    public void Advance(in Stage stage)
    {
        Sweep(stage, State, rates: null);
        watch.NextStage();
        if (!stage.IsLast) return;
        filter?.Apply(State);
        Measure(stage.Time);
    }

    public void Evaluate(double time, Field state, Field rates, double weight = 0) =>
        Sweep(new(time, FromMemory: 0, FromRate: 0, KeepsMemory: false, weight, IsLast: false), state, rates);

    public void Conclude(double time)
    {
        filter?.Apply(State);
        Inspect(time);
        Measure(time);
    }

    public void Measure(double time)
    {
        SetTime(time);
        foreach (ElementBatch batch in space.Batches) watch.Measure(batch.Elements, fluxes.WaveRate(batch, State, Terms), Lanes.Zero);
        if ((Terms & Terms.Sources) != 0) sources.Measure(State, watch);
    }

    public void Inspect(double time)
    {
        SetTime(time);
        foreach (ElementBatch batch in space.Batches) fluxes.Inspect(batch);
        foreach (NodeBlock block in space.Layout.Blocks) Inspect(block);
    }

    public double[] Contents()
    {
        double[] contents = space.Integrals(State);
        if (Bed is { } bed) contents[0] += space.Integrals(bed)[0];
        return contents;
    }

    void SetTime(double time)
    {
        fluxes.SetTime(time);
        sources.SetTime(time);
    }

    /// <summary>Moves the state on, or else writes the rates alone.</summary>
    void Sweep(in Stage stage, Field state, Field? rates)
    {
        SpectralLayout layout = space.Layout;
        SetTime(stage.Time);
        Loads?.Begin(stage, Made);
        foreach (ElementBatch batch in layout.Batches.AsSpan(..layout.BorderBatches)) Share(batch, state, stage.Weight);
        Phases.End(Phase.Border);
        sum.Start();
        Phases.End(Phase.HaloSend);
        for (int batch = 0, block = 0; batch < layout.Batches.Length; batch++)
        {
            if (batch >= layout.BorderBatches) Share(layout.Batches[batch], state, stage.Weight);
            while (block < layout.PrivateBlocks && layout.LastBatches[block] == batch) Advance(layout.Blocks[block++], stage, state, rates);
            if (batch % Parallel.IHaloExchange.BatchesToNudge == 0) sum.Nudge();
        }
        Phases.End(Phase.Interior);
        sum.Finish();
        Phases.End(Phase.HaloWait);
        foreach (NodeBlock block in layout.Blocks.AsSpan(layout.PrivateBlocks..)) Advance(block, stage, state, rates);
        Phases.End(Phase.Border);
    }

    void Share(ElementBatch batch, Field state, double weight)
    {
        Lanes* shares = sum.Shares(batch);
        for (int i = 0, count = space.Element.Nodes * state.Variables; i < count; i++) PrefetchAfter(shares + i, distance: count);
        fluxes.Shares(batch, state, Terms, weight, shares);
        Loads?.Add(batch, shares);
    }

    void Advance(NodeBlock block, in Stage stage, Field state, Field? rates)
    {
        Lanes* change = sum.PerMass(block);
        int count = block.Rows * state.Variables;
        if ((Terms & Terms.Sources) != 0) sources.Add(block, state, stage.Weight, change);
        if (rates is not null) new Span<Lanes>(change, count).CopyTo(new(rates.Row(block.FirstRow), count));
        else if (!Update(stage, state.Row(block.FirstRow), memory.Row(block.FirstRow), change, count) || solution.Water?.IsDry(state, block) == true)
            Inspect(block);
    }

    /// <summary>Returns whether the new state is finite.</summary>
    static bool Update(in Stage stage, Lanes* state, Lanes* memory, Lanes* rates, nint count)
    {
        Lanes* earlier = stage.FromMemory == 0 ? state : memory;
        (Lanes fromMemory, Lanes fromRate, Lanes notFinite, bool remembers) = (All(stage.FromMemory), All(stage.FromRate), default, !stage.KeepsMemory);
        for (nint i = 0; i < count; i++)
        {
            // The state is wanted soonest, by the batches that come before it is complete.
            PrefetchAfter(state + i, distance: 512);
            PrefetchAfter(memory + i);
            Lanes current = state[i], value = current + Fma(fromRate, rates[i], fromMemory * (current - earlier[i]));
            if (remembers) memory[i] = current;
            state[i] = Flushed(value);
            notFinite |= value - value;
        }
        return notFinite.AsInt64() == Vector512<long>.Zero;
    }

    void Inspect(NodeBlock block)
    {
        for (int row = block.FirstRow; row < block.FirstRow + block.Rows; row++)
            watch.Inspect(space.Layout.ElementsAt(row), State.Row(row), 1, solution.Water?.Shallowest(State, row) ?? Lanes.One);
    }
}
