using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Flows;
using HpcDg.Formulas;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>Forces on the water, and sources and reactions of the tracers, as one compiled function of the state.</summary>
internal sealed unsafe class Sources
{
    readonly Flow flow;
    readonly Workspace work;
    readonly StiffFriction? friction;
    readonly int[] targets;
    readonly int firstOfSpecies;
    readonly TabulatedFunction withRate, alone;

    public Sources(Problem problem, Flow flow, StiffFriction? friction, DgSpace space, Workspace work)
    {
        (this.flow, this.work) = (flow, work);
        IReadOnlyList<Expr> sources = problem.Sources;
        targets = [.. Enumerable.Range(0, sources.Count).Where(v => !sources[v].IsZero)];
        firstOfSpecies = targets.Count(v => v < flow.Variables);
        Expr[] drag = friction is not null && problem.Motion is WaterMotion { Forces.Drag: { IsZero: false } rate } ? [rate] : [];
        this.friction = drag.Length > 0 ? friction : null;
        Expr[] outputs = [.. targets.Select(v => sources[v]), .. drag, problem.SourceRate];
        withRate = new(space.Arena, space.Layout.PointRows, new(outputs, Geometry.PlaceNames, [.. problem.Fields, "h"]));
        alone = withRate.Leading(outputs.Length - 1);
        int totals = problem.Species.Count + (flow.Bed is null ? 0 : 1);
        Made = new(space.Arena, [.. space.Batches.Select(batch => batch.Count)], totals, space.Ranks);

        foreach (Batch batch in withRate.DependsOnPlace ? space.Batches : [])
        {
            space.Geometry.Places(batch, batch.Operator.Rule.Points, work.Room);
            withRate.Tabulate(batch.FirstPoint, batch.Operator.Points, work.Room);
        }
    }

    /// <summary>How much of each species the sources have made.</summary>
    public Tally Made { get; }

    public bool Exist => targets.Length > 0;

    public void SetTime(double time) => withRate.SetTime(time);

    /// <summary>Adds to the current batch's terms.</summary>
    public void Add(Batch batch) => Add(batch, alone);

    /// <summary>The same, and returns how fast the sources can change the state.</summary>
    public Lanes AddAndMeasure(Batch batch)
    {
        Add(batch, withRate);
        Lanes rate = Lanes.Zero;
        for (nint p = 1, outputs = withRate.Outputs; p <= batch.Operator.Points; p++) rate = Max(rate, work.Values[p * outputs - 1]);
        return rate;
    }

    void Add(Batch batch, TabulatedFunction function)
    {
        nint variables = work.Variables, points = batch.Operator.Points, outputs = withRate.Outputs;
        flow.ToPrimitives(work.State, flow.Depth(batch), batch.Operator.Points, work.Primitives);
        function.Evaluate(batch.FirstPoint, batch.Operator.Points, work.Primitives, work.Values);
        if (Any(work.Exposure.Shore)) KeepToWater(batch.Operator.Points);

        Metrics metrics = work.Metrics;
        Lanes* terms = work.Terms + 2 * points * variables, values = work.Values;
        for (nint p = 0; p < points; p++, terms += variables, values += outputs)
        {
            (Lanes jacobian, int k) = (metrics[p].Jacobian, 0);
            foreach (int target in targets) terms[target] = Fma(jacobian, values[k++], terms[target]);
        }
        if (firstOfSpecies < targets.Length && work.Weight != Lanes.Zero) Book(batch);
        friction?.HoldBack(batch.Operator, work.Values + targets.Length, outputs);
    }

    void Book(Batch batch)
    {
        Lanes* made = Made.Row(batch.Index) - flow.Variables;
        for (int k = firstOfSpecies; k < targets.Length; k++)
            made[targets[k]] += work.Weight * work.Integral(batch.Operator.Rule, work.Values + k, withRate.Outputs);
    }

    /// <summary>The sources act on the wet share of an element alone. The rates that follow them count wherever there is one.</summary>
    void KeepToWater(int points)
    {
        Lanes* values = work.Values;
        for (int p = 0; p < points; p++)
        {
            for (int k = 0; k < withRate.Outputs; k++, values++)
                *values = IfPositive(work.WetShare, k < targets.Length ? work.WetShare * *values : *values, default);
        }
    }
}
