using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.Spectral.Water;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>
/// Keeps every node within its species' bounds, and keeps the content. Each element clips its nodes and makes up for that from its others,
/// after Guba, Taylor and St-Cyr (2014), J. Comput. Phys. 267, 176. What an element has no room for is shared by all nodes, so the
/// bounds hold under any scheme and step. Nothing changes by more than the bounds were passed, which keeps the order.
/// In water it is h c that is clipped and shared, within h times the bounds.
/// </summary>
internal sealed unsafe class SpectralLimiter : ITracerLimiter
{
    /// <summary>The sums of each species: what has been cut above and below, and the room for it.</summary>
    const int Above = 0, Below = 1, Room = 2, Sums = 3;

    readonly SpectralOperator equations;
    readonly SpectralSpace space;
    readonly NodalWater? water;
    readonly int species, first;
    readonly ExactSum[] sums;
    readonly long[] message;
    readonly double[] totals;
    readonly Lanes* values, heights;

    /// <summary>Collective.</summary>
    /// <param name="chosen">The bounds that the case gives each species.</param>
    public SpectralLimiter(SpectralOperator equations, SpectralSolution solution, Problem problem, IReadOnlyList<Interval?> chosen, double time)
    {
        (this.equations, space, species) = (equations, equations.Space, problem.Species.Count);
        (water, first) = (solution.Water, solution.FirstSpecies);
        Bounds = new(new Samples(solution, space), problem, chosen, stopsSinks: true, time);
        sums = [.. Enumerable.Range(0, Sums * species).Select(_ => new ExactSum())];
        (message, totals) = (new long[sums.Length * ExactSum.Words], new double[sums.Length]);
        values = space.NewBlock(1);
        heights = space.NewBlock(1);
        new Span<Lanes>(heights, space.Element.Nodes).Fill(Lanes.One);
    }

    public SpeciesBounds Bounds { get; }

    public void Apply()
    {
        foreach (ExactSum sum in sums) sum.Clear();
        NodeSum changes = space.Sum(first + species);
        foreach (ElementBatch batch in space.Batches)
        {
            water?.Heights(batch, equations.State, heights);
            for (int n = 0; n < space.Element.Nodes; n++) new Span<Lanes>(changes.Shares(batch) + n * (first + species), first).Clear();
            for (int k = 0; k < species; k++) Clip(batch, k, changes.Shares(batch) + first + k);
        }
        changes.Deposit(equations.State);
        for (int k = 0; k < species; k++) MeasureRoom(k);
        ExactSum.Total(space.Ranks, sums, message, totals);
        for (int k = 0; k < species; k++) Share(k);
        equations.Phases.End(Phase.Limiter);
    }

    /// <summary>Writes by how much the content of each node of a batch should change.</summary>
    void Clip(ElementBatch batch, int k, Lanes* changes)
    {
        (Limits bounds, int nodes) = (Limits.Of(Bounds[k]), space.Element.Nodes);
        Lanes* mass = space.MassOf(batch);
        space.Gather(batch, equations.State, first + k, values);
        Lanes cut = default, roomAbove = default, roomBelow = default;
        for (int n = 0; n < nodes; n++)
        {
            Limits limits = bounds.Times(heights[n]);
            Lanes kept = limits.Clamp(values[n]);
            cut = Fma(mass[n], values[n] - kept, cut);
            (roomAbove, roomBelow) = (Fma(mass[n], limits.High - kept, roomAbove), Fma(mass[n], kept - limits.Low, roomBelow));
        }

        Lanes room = IfPositive(cut, roomAbove, roomBelow);
        Lanes share = IfPositive(room - Abs(cut), Abs(cut) / room, Lanes.One) & IfPositive(Abs(cut), Lanes.AllBitsSet, default);
        for (int n = 0; n < nodes; n++)
        {
            Limits limits = bounds.Times(heights[n]);
            Lanes kept = limits.Clamp(values[n]), bound = IfPositive(cut, limits.High, limits.Low);
            changes[n * (first + species)] = mass[n] * Fma(share, bound - kept, kept - values[n]);
        }
        Add(Sums * k + Above, Max(cut - roomAbove, default), batch.Elements.Length);
        Add(Sums * k + Below, Min(cut + roomBelow, default), batch.Elements.Length);
    }

    void MeasureRoom(int k)
    {
        for (int row = 0; row < space.Layout.OwnedRows; row++)
            Add(Sums * k + Room, *space.Mass.Row(row) * LimitsAt(row, k).Room(equations.State.Row(row)[first + k]), space.Layout.LanesInUse[row]);
    }

    /// <summary>A bound inside what the equation can reach holds back a source or a sink, and the budget counts that as not made.</summary>
    void Share(int k)
    {
        Interval reach = Bounds.Reach(k);
        (double above, double below) = (totals[Sums * k + Above], totals[Sums * k + Below]);
        double held = (Bounds[k].High < reach.High ? above : 0) + (Bounds[k].Low > reach.Low ? below : 0), room = totals[Sums * k + Room];
        if (!double.IsFinite(above + below + room)) return;
        equations.Made.Settled[k] -= held;
        Lanes share = All(room > 0 ? Math.Clamp((above + below - held) / room, -1, 1) : 0);
        for (int row = 0; row < space.Rows; row++)
        {
            Limits limits = LimitsAt(row, k);
            ref Lanes value = ref equations.State.Row(row)[first + k];
            value = limits.Clamp(Fma(share, limits.Room(value), value));
        }
    }

    Limits LimitsAt(int row, int k) => Limits.Of(Bounds[k]).Times(water?.Capacity(first, equations.State, row) ?? Lanes.One);

    void Add(int sum, Lanes terms, int lanes)
    {
        if (terms != Lanes.Zero) sums[sum].Add(terms, lanes);
    }

    sealed class Samples(IView view, SpectralSpace space) : ElementSamples(view, space.Arena, space.Ranks)
    {
        public override Interval[] Ranges(Expr formula, double time)
        {
            using var room = new Arena();
            (Interval[] ranges, var finer) = (Empty(), Lattice.Of(LineRule.Lobatto(space.HighestDegree + 2), space.Element.Dimension));
            var function = new LatticeFunction([formula], space.Geometry, room, finer.Count);
            function.SetTime(time);
            foreach (Lattice points in (Lattice[])[finer, space.Element.Rule.Inside])
            {
                foreach (ElementBatch batch in space.Batches) Widen(ranges, batch.Elements, function.Evaluate(batch, points), points.Count);
            }
            return ranges;
        }
    }
}
