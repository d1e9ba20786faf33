using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Formulas;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization;

/// <summary>Norms of the error, each relative to the same norm of the exact field unless that is zero.</summary>
internal sealed record ErrorNorms(double L1, double L2, double Linf);

/// <summary>
/// The extremes are those at the nodes; means and errors are over-integrated. All have the same bits on any number of ranks. Dry points do not
/// count, except in the error of eta, where the surface of dry land is its bed.
/// </summary>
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
        Wetness? wetness = solution.Flow.Wetness;
        Lanes* wet = work.Rates;

        foreach (Batch batch in space.Batches)
        {
            Lanes* state = solution.State.Of(batch), depth = solution.Flow.Bed is { } bed ? bed.Of(batch) : null;
            solution.Flow.ToPrimitives(state, depth, batch.Operator.Nodes, work.Primitives);
            Lanes dry = wetness?.Of(batch, state).Dry ?? default;
            FindWet(batch.Operator.Nodes, dry);
            for (int f = 0; f < fields; f++) sums[f].AddNodes(work.Primitives + f, fields + 1, batch.Operator.Nodes, wet);

            (Cubature rule, LaneMatrix toPoints) = rules[batch];
            toPoints.Apply(state, work.Inner, fields);
            if (depth is not null) toPoints.Apply(depth, work.Outer, 1);
            solution.Flow.ToPrimitives(work.Inner, work.Outer, rule.Points.Length, work.Primitives);
            work.LoadMetrics(batch, rule);
            if (exact.Any(formula => formula is not null)) formulas.Evaluate(space.Geometry, batch, rule.Points, work.Values, work.Room);
            Span<Lanes> volumes = new(work.Inner, rule.Points.Length), wetVolumes = new(work.Room, volumes.Length);
            FindWet(volumes.Length, dry);
            for (int p = 0; p < volumes.Length; p++) wetVolumes[p] = wet[p] & (volumes[p] = rule.Weights[p] * work.Metrics[p].Jacobian);
            for (int f = 0; f < fields; f++)
            {
                sums[f].AddPoints(batch.Count, wetVolumes, work.Primitives + f, fields + 1, exact: null, 0);
                if (exact[f] is null) continue;
                for (int p = 0; p < volumes.Length; p++) (work.Scratch[2 * p], work.Scratch[2 * p + 1]) = Compared(p, f, dry);
                sums[f].AddErrors(batch.Count, volumes, work.Scratch, 2, work.Scratch + 1, 2);
            }
        }
        return [.. sums.Zip(exact, (sum, formula) => sum.Total(space.Ranks, formula is not null))];

        void FindWet(int points, Lanes dry)
        {
            for (int p = 0; p < points; p++) wet[p] = wetness?.IsWet(work.Primitives[p * (fields + 1) + fields], dry) ?? Lanes.AllBitsSet;
        }

        (Lanes Value, Lanes Exact) Compared(int p, int f, Lanes dry)
        {
            Lanes value = work.Primitives[p * (fields + 1) + f], right = work.Values[p * fields + f], bed = -work.Outer[p];
            if (wetness is null) return (value, right);
            Lanes flooded = exact[0] is null ? wet[p] : ~Vector512.LessThanOrEqual(work.Values[p * fields], bed);
            Lanes counted = f > 0 ? wet[p] & flooded : wet[p] | flooded;
            if (f > 0) return (counted & value, counted & right);

            // The level of a drained element says only how high water could stand beside it.
            right = Where(flooded, right, bed);
            return (counted & Where(dry & Vector512.GreaterThan(value, right), right, value), counted & right);
        }
    }
}
