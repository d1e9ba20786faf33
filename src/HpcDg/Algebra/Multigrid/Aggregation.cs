using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Multigrid;

/// <summary>Smoothed aggregation (Vanek, Mandel and Brezina 1996, Computing 56, 179). No aggregate crosses between ranks.</summary>
internal sealed class Aggregation
{
    // A tie is strong from this share of the row's strongest. It is over the 1/4 that stretched quads give their false, diagonal ties.
    const double StrongShare = 0.35;

    // A node whose ties sum to less of its diagonal is left to the smoother: mass or a boundary value holds it.
    const double LeastTies = 0.3;

    const double Damping = 2.0 / 3;
    const int None = -1;

    readonly NodalMatrix level;
    readonly SparseBlocks<double> blocks;
    readonly float[] strengths;
    readonly int[] aggregates;
    int count;

    Aggregation(NodalMatrix level)
    {
        (this.level, blocks) = (level, level.Matrix.Local);
        strengths = new float[blocks.First[^1]];
        aggregates = [.. Enumerable.Repeat(None, blocks.Rows)];
        int[] tied = [.. Enumerable.Range(0, blocks.Rows).Where(FindStrongTies)];
        foreach (int row in tied) Seed(row);
        int[] seeded = [.. aggregates];
        foreach (int row in tied.Where(row => seeded[row] == None)) Join(row, seeded);
    }

    /// <summary>Collective. The prolongation from the aggregates.</summary>
    public static DistributedMatrix Prolongation(NodalMatrix level) => new Aggregation(level).Smooth();

    bool FindStrongTies(int row)
    {
        Span<float> ties = strengths.AsSpan(blocks.First[row]..blocks.First[row + 1]);
        for (int v = 0; v < level.Variables; v++)
        {
            double diagonal = level.Diagonal(row, v);
            for (int k = 0; k < ties.Length; k++) ties[k] = Math.Max(ties[k], (float)(level.Tie(blocks.First[row] + k, v) / diagonal));
        }

        float sum = 0, strongest = 0;
        foreach (float tie in ties) (sum, strongest) = (sum + tie, Math.Max(strongest, tie));
        foreach (ref float tie in ties)
        {
            if (tie < StrongShare * strongest) tie = 0;
        }
        return sum >= LeastTies;
    }

    bool IsStrongHere(int entry) => strengths[entry] > 0 && blocks.Columns[entry] < blocks.Rows;

    /// <summary>Makes an aggregate of a node and its strong neighbours, if all are free.</summary>
    void Seed(int row)
    {
        if (aggregates[row] != None) return;
        for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
        {
            if (IsStrongHere(entry) && aggregates[blocks.Columns[entry]] != None) return;
        }
        for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
        {
            if (IsStrongHere(entry)) aggregates[blocks.Columns[entry]] = count;
        }
        aggregates[row] = count++;
    }

    void Join(int row, int[] seeded)
    {
        float strongest = 0;
        for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
        {
            if (IsStrongHere(entry) && strengths[entry] > strongest && seeded[blocks.Columns[entry]] != None)
                (strongest, aggregates[row]) = (strengths[entry], seeded[blocks.Columns[entry]]);
        }
    }

    /// <summary>One damped Jacobi step on the aggregates' indicators, with the weak ties moved to the diagonal.</summary>
    DistributedMatrix Smooth()
    {
        BlockHalo fine = level.Matrix.Halo;
        Address[] targets = fine.Extend(Array.ConvertAll(aggregates, aggregate => new Address(fine.Ranks.Rank, aggregate)));
        var halo = new BlockHalo(fine.Ranks, Offsets.Of(Enumerable.Repeat(level.Variables, count)),
            [.. targets[fine.Own..].Where(target => target.Index != None).Distinct().Order()]);
        int[] columns = Array.ConvertAll(targets, target => target.Index == None ? None : halo.Find(target));

        var prolongation = new SparseBlocks<double>(blocks.RowStarts, halo.Starts);
        var sum = new RowSum(halo.Starts);
        for (int row = 0; row < blocks.Rows; row++)
        {
            sum.Start(level.Variables);
            for (int v = 0; v < level.Variables; v++)
            {
                double strong = 0, excess = level.Diagonal(row, v);
                for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
                {
                    if (blocks.Columns[entry] != row) excess -= level.Tie(entry, v);
                    strong += StrongTie(entry, v);
                }

                int place = v * (level.Variables + 1);
                if (columns[row] != None) sum[columns[row]][place] += 1 - Damping;
                for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
                {
                    if (StrongTie(entry, v) is > 0 and double tie && columns[blocks.Columns[entry]] is not None and int column)
                        sum[column][place] += Damping * tie / (strong + Math.Max(excess, 0));
                }
            }
            sum.AppendTo(prolongation);
        }
        return new(prolongation, halo);
    }

    double StrongTie(int entry, int variable) => strengths[entry] > 0 ? Math.Max(level.Tie(entry, variable), 0) : 0;
}
