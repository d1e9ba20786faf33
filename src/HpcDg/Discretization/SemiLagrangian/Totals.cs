using HpcDg.Parallel;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A few exact sums over all ranks, which a step can take again and again without allocating.</summary>
internal sealed class Totals(Communicator ranks, int count)
{
    readonly ExactSum[] sums = [.. Enumerable.Range(0, count).Select(_ => new ExactSum())];
    readonly long[] message = new long[count * ExactSum.Words];
    readonly double[] totals = new double[count];

    public void Add(int index, double term) => sums[index].Add(term);

    /// <summary>Collective. Returns the sums, and starts them afresh.</summary>
    public ReadOnlySpan<double> Take()
    {
        ExactSum.Total(ranks, sums, message, totals);
        foreach (ExactSum sum in sums) sum.Clear();
        return totals;
    }
}
