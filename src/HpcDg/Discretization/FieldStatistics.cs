using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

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
        Sums[] sums = [.. exact.Select(_ => new Sums())];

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
            for (int f = 0; f < fields; f++)
            {
                sums[f].AddMean(batch, work.Integral(rule, work.Primitives + f, fields + 1), work.Area(rule));
                if (exact[f] is null) continue;
                for (int p = 0; p < rule.Points.Length; p++) work.Inner[p] = work.Primitives[p * (fields + 1) + f] - work.Values[p * fields + f];
                sums[f].Error.Add(batch, rule, work.Metrics, work.Inner, 1);
                sums[f].Exact.Add(batch, rule, work.Metrics, work.Values + f, fields);
            }
        }
        return [.. sums.Zip(exact, (sum, formula) => sum.Total(space.Ranks, formula is not null))];
    }

    static void Add(ExactSum sum, Batch batch, Lanes values)
    {
        for (int lane = 0; lane < batch.Count; lane++) sum.Add(values[lane]);
    }

    static double Largest(Communicator ranks, Lanes values)
    {
        Span<double> largest = [values[0]];
        for (int lane = 1; lane < Width; lane++) largest[0] = Math.Max(largest[0], values[lane]);
        ranks.Reduce(largest, Reduction.Max);
        return largest[0];
    }

    sealed unsafe class Sums
    {
        static readonly Lanes Nothing = All(double.NegativeInfinity);

        readonly ExactSum integral = new(), area = new();
        Lanes below = Nothing, above = Nothing, cellBelow = Nothing, cellAbove = Nothing;

        public Norms Error { get; } = new();

        public Norms Exact { get; } = new();

        public void AddNodes(Lanes* values, int stride, int nodes)
        {
            for (int n = 0; n < nodes; n++)
                (below, above) = (LaneArithmetic.Max(below, -values[n * stride]), LaneArithmetic.Max(above, values[n * stride]));
        }

        public void AddMean(Batch batch, Lanes content, Lanes size)
        {
            Add(integral, batch, content);
            Add(area, batch, size);
            (cellBelow, cellAbove) = (LaneArithmetic.Max(cellBelow, -content / size), LaneArithmetic.Max(cellAbove, content / size));
        }

        public FieldStatistics Total(Communicator ranks, bool withError)
        {
            double[] totals = ExactSum.Total(ranks, integral, area);
            double[] errors = withError ? [.. Error.Total(ranks).Zip(Exact.Total(ranks), (error, size) => size == 0 ? error : error / size)] : [];
            return new(
                0 - Largest(ranks, below), 0 + Largest(ranks, above), totals[0] / totals[1], 0 - Largest(ranks, cellBelow), 0 + Largest(ranks, cellAbove),
                withError ? new(errors[0], errors[1], errors[2]) : null);
        }
    }

    sealed unsafe class Norms
    {
        readonly ExactSum l1 = new(), l2 = new();
        Lanes largest;

        public void Add(Batch batch, Cubature rule, Metrics metrics, Lanes* values, int stride)
        {
            Lanes magnitudes = default, squares = default;
            for (int p = 0; p < rule.Weights.Length; p++)
            {
                Lanes size = Abs(values[p * stride]), weighted = rule.Weights[p] * metrics[p].Jacobian * size;
                (magnitudes, squares, largest) = (magnitudes + weighted, squares + weighted * size, LaneArithmetic.Max(largest, size));
            }
            FieldStatistics.Add(l1, batch, magnitudes);
            FieldStatistics.Add(l2, batch, squares);
        }

        public double[] Total(Communicator ranks)
        {
            double[] totals = ExactSum.Total(ranks, l1, l2);
            return [totals[0], Math.Sqrt(totals[1]), Largest(ranks, largest)];
        }
    }
}
