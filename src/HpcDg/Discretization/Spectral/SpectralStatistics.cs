using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Spectral;

internal static class SpectralStatistics
{
    /// <summary>Collective. One result for each field, with errors where it has an exact formula.</summary>
    public static unsafe FieldStatistics[] Of(SpectralSolution solution, IReadOnlyList<Expr?> exact, double time)
    {
        (SpectralSpace space, TensorElement element, int fields) = (solution.Space, solution.Space.Element, solution.Variables);
        var rule = Lattice.Of(LineRule.Gauss(element.Degree + 3), element.Dimension);
        TensorMatrix toPoints = element.Tensor(element.Line.Interpolation(rule[0].Points));
        FieldSums[] sums = [.. exact.Select(_ => new FieldSums())];

        using var room = new Arena();
        var formulas = new LatticeFunction([.. exact.Select(formula => formula ?? 0)], space.Geometry, room, rule.Count);
        formulas.SetTime(time);
        Frame* frames = room.Allocate<Frame>(rule.Count);
        Lanes* nodal = room.Allocate<Lanes>(5 * rule.Count), values = nodal + rule.Count, volumes = values + rule.Count, scratch = volumes + rule.Count;
        foreach (ElementBatch batch in space.Batches)
        {
            space.Geometry.Frames(batch, rule, frames);
            for (int p = 0; p < rule.Count; p++) volumes[p] = rule.Weights[p] * frames[p].Jacobian;
            Lanes* known = exact.Any(formula => formula is not null) ? formulas.Evaluate(batch, rule) : null;
            for (int f = 0; f < fields; f++)
            {
                space.Gather(batch, solution.State, f, nodal);
                solution.Water?.ToPrimitive(batch, solution.State, f, nodal);
                sums[f].AddNodes(nodal, 1, element.Nodes);
                toPoints.Apply(nodal, values, 1, scratch);
                sums[f].AddPoints(batch.Elements.Length, new(volumes, rule.Count), values, 1, exact[f] is null ? null : known + f, fields);
            }
        }
        return [.. sums.Zip(exact, (sum, formula) => sum.Total(space.Ranks, formula is not null))];
    }
}
