using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>Running totals for a budget. Each element or face keeps its own until they are summed exactly, so ranks do not matter.</summary>
internal sealed unsafe class Tally(Arena arena, int[] lanesInUse, int variables, Communicator ranks)
{
    readonly Field running = new(arena, lanesInUse.Length, variables);

    public double[] Settled { get; } = new double[variables];

    public Span<Lanes> Running => new(running.Row(0), lanesInUse.Length * variables);

    public Lanes* Row(int row) => running.Row(row);

    /// <summary>Collective.</summary>
    public double[] Totals()
    {
        ExactSum[] sums = [.. Settled.Select(_ => new ExactSum())];
        for (int row = 0; row < lanesInUse.Length; row++)
        {
            for (int v = 0; v < variables; v++)
            {
                for (int lane = 0; lane < lanesInUse[row]; lane++) sums[v].Add(Lane(Row(row) + v, lane));
            }
        }
        return [.. ExactSum.Total(ranks, sums).Zip(Settled, (recent, settled) => settled + recent)];
    }

    /// <summary>Collective. Starts the running totals afresh, so that their rounding does not grow with the length of the run.</summary>
    public void Settle()
    {
        Totals().CopyTo(Settled, 0);
        Running.Clear();
    }
}
