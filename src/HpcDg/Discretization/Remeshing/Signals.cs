using HpcDg.Discretization.Batches;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Remeshing;

/// <summary>How fast features can move.</summary>
internal static class Signals
{
    /// <summary>Collective. For every element of the whole mesh, the speed of its waves or its current over its inradius.</summary>
    public static double[] Rates(DgOperator equations, double time)
    {
        DgSolution solution = equations.Solution;
        DgSpace space = solution.Space;
        var rates = new double[space.Mesh.GlobalCount];

        // A flow's own rate is speed * perimeter / area. A current counts there by the element's width across it, which is the perimeter over pi on average.
        double factor = solution.Flow.Bed is null ? Math.PI / 4 : 0.5;
        solution.Flow.SetTime(time);
        foreach (Batch batch in space.Batches)
        {
            Lanes rate = factor * equations.Crossings(batch);
            for (int lane = 0; lane < batch.Count; lane++) rates[space.Mesh.Number(space.Layout.Element(batch, lane))] = rate[lane];
        }
        space.Ranks.Merge(rates);
        return rates;
    }
}
