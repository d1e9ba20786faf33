using HpcDg.Parallel;

namespace HpcDg.Algebra.Matrices;

/// <summary>This rank's rows of a block matrix of any shape, with columns numbered as in a halo. Products are collective.</summary>
internal class DistributedMatrix(SparseBlocks<double> local, BlockHalo halo)
{
    readonly double[] extended = new double[halo.Starts[^1]];

    public SparseBlocks<double> Local => local;

    public BlockHalo Halo => halo;

    public Communicator Ranks => halo.Ranks;

    /// <summary>The number of scalar rows on this rank.</summary>
    public int Length => local.RowStarts[^1];

    /// <summary>y = A x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        y.Clear();
        AddProduct(1, x, y);
    }

    /// <summary>y = A' x.</summary>
    public void MultiplyTransposed(ReadOnlySpan<double> x, Span<double> y)
    {
        y.Clear();
        AddProduct(1, x, y, transposed: true);
    }

    /// <summary>y += scale A x, or the same with the transpose.</summary>
    public void AddProduct(double scale, ReadOnlySpan<double> x, Span<double> y, bool transposed = false)
    {
        if (!transposed)
        {
            local.AddProduct(scale, Extend(x), y);
            return;
        }

        Array.Clear(extended);
        local.AddTransposedProduct(scale, x, extended);
        halo.Scatter(extended);
        Vectors.AddScaled(1, extended.AsSpan(0, y.Length), y);
    }

    /// <summary>x with its ghosts, until the next product.</summary>
    public ReadOnlySpan<double> Extend(ReadOnlySpan<double> x)
    {
        if (Ranks.Size == 1) return x;
        x.CopyTo(extended);
        halo.Gather(extended);
        return extended;
    }

    /// <summary>Collective. The rows that are the ghosts of a halo, with their own numbering of the columns.</summary>
    public DistributedMatrix RowsOfGhosts(BlockHalo rows)
    {
        // A reader's ghosts are in the order of their owners, so each owner needs to know where its own begin.
        var begins = new int[Ranks.Size][];
        for (int rank = 0, ghost = rows.Own; rank < Ranks.Size; rank++)
        {
            begins[rank] = [ghost - rows.Own];
            while (ghost < rows.Count && rows.AddressOf(ghost).Rank == rank) ghost++;
        }
        begins = Ranks.Exchange<int>(begins);

        var assembly = new Assembly(Ranks);
        for (int rank = 0; rank < Ranks.Size; rank++)
        {
            foreach ((int k, int row) in rows.Readers[rank].Index())
                assembly.AddRow(new(rank, begins[rank][0] + k), local, row, halo.AddressOf);
        }
        return assembly.Build(Offsets.Of(Enumerable.Range(rows.Own, rows.Count - rows.Own).Select(rows.Size)), halo.OwnStarts);
    }

    /// <summary>The same rows with the columns of another halo, less the blocks that it does not have.</summary>
    public SparseBlocks<double> Within(BlockHalo columns)
    {
        var blocks = new SparseBlocks<double>(local.RowStarts, columns.Starts, local.ValueCount);
        for (int row = 0; row < local.Rows; row++)
        {
            for (int entry = local.First[row]; entry < local.First[row + 1]; entry++)
            {
                if (columns.Find(halo.AddressOf(local.Columns[entry])) is >= 0 and int column)
                    local.Block(entry).CopyTo(blocks.Append(column));
            }
            blocks.EndRow();
        }
        return blocks;
    }
}
