using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Discretization;

/// <summary>Norms of the error, each relative to the same norm of the exact field unless that is zero.</summary>
internal sealed record ErrorNorms(double L1, double L2, double Linf);

/// <summary>The extremes are those at the nodes; means and errors are over-integrated. All have the same bits on any number of ranks.</summary>
internal sealed record FieldStatistics(double Min, double Max, double Mean, double CellMin, double CellMax, ErrorNorms? Error)
{
    /// <summary>Where the rest describe a post-processed field, the error of the state itself.</summary>
    public ErrorNorms? UnprocessedError { get; init; }

    /// <summary>Collective. One result for each field, with errors where it has an exact formula.</summary>
    public static unsafe FieldStatistics[] Of(DgSolution solution, IReadOnlyList<Expr?> exact, double time)
    {
        (DgSpace space, Workspace work, int fields) = (solution.Space, solution.Work, solution.Variables);
        var rules = new PerOperator<(Cubature, LaneMatrix)>(space.Layout, op =>
        {
            var rule = Cubature.Of(op.Shape, 2 * op.Degree + 4);
            return (rule, new(op.Element.Interpolation(rule.Points)));
        });
        var formulas = new PlaceFunction([.. exact.Select(formula => formula ?? 0)], time);
        FieldSums[] sums = [.. exact.Select(_ => new FieldSums())];

        foreach (Batch batch in space.Batches)
        {
            Lanes* state = solution.State.Of(batch), depth = solution.Flow.Bed is { } bed ? bed.Of(batch) : null;
            solution.Flow.ToPrimitives(state, depth, batch.Operator.Nodes, work.Primitives);
            for (int f = 0; f < fields; f++) sums[f].AddNodes(work.Primitives + f, fields + 1, batch.Operator.Nodes);

            (Cubature rule, LaneMatrix toPoints) = rules[batch];
            toPoints.Apply(state, work.Inner, fields);
            if (depth is not null) toPoints.Apply(depth, work.Outer, 1);
            solution.Flow.ToPrimitives(work.Inner, work.Outer, rule.Points.Length, work.Primitives);
            work.LoadMetrics(batch, rule);
            if (exact.Any(formula => formula is not null)) formulas.Evaluate(space.Geometry, batch, rule.Points, work.Values, work.Room);
            var volumes = new Span<Lanes>(work.Inner, rule.Points.Length);
            for (int p = 0; p < volumes.Length; p++) volumes[p] = rule.Weights[p] * work.Metrics[p].Jacobian;
            for (int f = 0; f < fields; f++)
                sums[f].AddPoints(batch.Count, volumes, work.Primitives + f, fields + 1, exact[f] is null ? null : work.Values + f, fields);
        }
        return [.. sums.Zip(exact, (sum, formula) => sum.Total(space.Ranks, formula is not null))];
    }
}
