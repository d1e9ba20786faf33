using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>Running totals for a budget. Each element or face keeps its own until they are summed exactly, so ranks do not matter.</summary>
internal sealed unsafe class Tally(Arena arena, int[] lanesInUse, int variables, Communicator ranks)
{
    readonly Field running = new(arena, lanesInUse.Length, variables);
    Field? remembered;

    public double[] Settled { get; } = new double[variables];

    public Lanes* Row(int row) => running.Row(row);

    /// <summary>Notes the running totals, in case the coming step is taken back.</summary>
    public void Remember() => Values(running).CopyTo(Values(remembered ??= new(arena, lanesInUse.Length, variables)));

    public void TakeBack() => Values(remembered!).CopyTo(Values(running));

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
        Values(running).Clear();
    }

    Span<Lanes> Values(Field field) => new(field.Row(0), lanesInUse.Length * variables);
}
