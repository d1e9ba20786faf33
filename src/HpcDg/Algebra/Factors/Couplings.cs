using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Factors;

/// <summary>One row of a matrix, among rows that may be stored apart.</summary>
internal readonly record struct RowSource(SparseBlocks<double> Blocks, int Row);

/// <summary>Block j weighs on block i by |A_ij| / sqrt(|A_ii| |A_jj|), in Frobenius norms. This is how they weigh on each other.</summary>
internal readonly record struct Link(int Neighbour, float Incoming, float Outgoing);

/// <summary>The square matrix that one rank factorises, and its graph. Columns without a row here have no links.</summary>
internal sealed class Couplings
{
    readonly SparseBlocks<double> own;
    readonly SparseBlocks<double>? borrowed;
    readonly int[] first, counts;
    readonly Link[] links;

    /// <param name="own">This rank's rows.</param>
    /// <param name="borrowed">The rows of all its ghosts, if it overlaps them.</param>
    public Couplings(SparseBlocks<double> own, SparseBlocks<double>? borrowed = null)
    {
        (this.own, this.borrowed, Count) = (own, borrowed, own.Rows + (borrowed?.Rows ?? 0));
        Scales = new double[own.ColumnStarts.Length - 1];
        counts = new int[Count];
        var norms = new double[own.First[^1] + (borrowed?.First[^1] ?? 0)];
        for (int i = 0, next = 0; i < Count; i++)
        {
            (SparseBlocks<double> blocks, int row) = this[i];
            for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
            {
                int j = blocks.Columns[entry];
                double norm = norms[next++] = Dense.Norm(blocks.Block(entry));
                if (j == i) Scales[i] = Math.Sqrt(norm);
                else if (j < Count) (counts[i], counts[j]) = (counts[i] + 1, counts[j] + 1);
            }
        }

        first = Offsets.Of(counts);
        links = new Link[first[^1]];
        Array.Clear(counts);
        for (int i = 0, next = 0; i < Count; i++)
        {
            foreach (int j in this[i].Blocks.ColumnsOf(this[i].Row))
            {
                double norm = norms[next++];
                if (j == i || j >= Count || norm == 0) continue;
                float weight = (float)(norm / (Scales[i] * Scales[j]));
                Add(i, new(j, weight, 0));
                Add(j, new(i, 0, weight));
            }
        }
    }

    public int Count { get; }

    public long Values => own.ValueCount + (long)(borrowed?.ValueCount ?? 0);

    /// <summary>Where each block starts in a vector, whether it has a row here or not.</summary>
    public int[] Starts => own.ColumnStarts;

    /// <summary>sqrt |A_ii|, or 0 for a column without a row.</summary>
    public double[] Scales { get; }

    public RowSource this[int block] => block < own.Rows ? new(own, block) : new(borrowed!, block - own.Rows);

    public int Size(int block) => own.Width(block);

    public ReadOnlySpan<Link> Links(int block) => links.AsSpan(first[block], counts[block]);

    void Add(int block, Link link)
    {
        foreach (ref Link known in links.AsSpan(first[block], counts[block]))
        {
            if (known.Neighbour != link.Neighbour) continue;
            known = new(link.Neighbour, known.Incoming + link.Incoming, known.Outgoing + link.Outgoing);
            return;
        }
        links[first[block] + counts[block]++] = link;
    }
}
