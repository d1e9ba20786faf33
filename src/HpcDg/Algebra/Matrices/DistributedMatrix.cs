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
        Array.Clear(extended);
        local.AddTransposedProduct(1, x, extended);
        halo.Scatter(extended);
        extended.AsSpan(0, y.Length).CopyTo(y);
    }

    /// <summary>y += scale A x.</summary>
    public void AddProduct(double scale, ReadOnlySpan<double> x, Span<double> y) => local.AddProduct(scale, Extend(x), y);

    /// <summary>x with its ghosts, until the next product.</summary>
    public ReadOnlySpan<double> Extend(ReadOnlySpan<double> x)
    {
        if (Ranks.Size == 1) return x;
        x.CopyTo(extended);
        halo.Gather(extended);
        return extended;
    }
}
