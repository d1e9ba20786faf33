using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Factors;

/// <summary>
/// A ~ (D + L) (I + U) on one rank, stored in the order of elimination. L and U are floats, and a scale for each row keeps L in
/// range. Rows after the eliminated ones have only L: a forward sweep leaves in them the right-hand side of their Schur complement.
/// </summary>
internal sealed unsafe class TriangularFactors
{
    readonly int[] order, starts;
    readonly double[] block;

    public TriangularFactors(int[] starts, int[] order, long expectedValues)
    {
        (this.starts, this.order) = (starts, order);
        int[] sizes = Array.ConvertAll(order, row => starts[row + 1] - starts[row]), rowStarts = Offsets.Of(sizes);
        (Lower, Upper) = (new(rowStarts, starts, expectedValues), new(rowStarts, starts, expectedValues));
        Inverses = new(rowStarts, starts, sizes.Sum(size => (long)size * size));
        Scales = new double[order.Length];
        block = new double[sizes.DefaultIfEmpty().Max()];
    }

    /// <summary>L over the row's scale.</summary>
    public SparseBlocks<float> Lower { get; }

    /// <summary>The inverse of D, in doubles: the block of a trace that the flow only grazes can be all but singular.</summary>
    public SparseBlocks<double> Inverses { get; }

    public SparseBlocks<float> Upper { get; }

    public double[] Scales { get; }

    /// <summary>The first half of a solve in place, with the matrix or its transpose.</summary>
    public void Forward(Span<double> vector, bool transposed)
    {
        fixed (double* x = vector, work = block)
        {
            for (int k = 0; k < order.Length; k++)
            {
                double* own = x + starts[order[k]];
                if (!transposed) Lower.AddRowProduct(k, -Scales[k], x, own);
                if (k >= Upper.Rows) continue;
                if (transposed) Upper.AddTransposedRowProduct(k, -1, own, x);
                else Divide(k, x, work, transposed);
            }
        }
    }

    /// <summary>The second half, once the rows that were not eliminated hold their solution.</summary>
    public void Backward(Span<double> vector, bool transposed)
    {
        fixed (double* x = vector, work = block)
        {
            for (int k = order.Length - 1; k >= 0; k--)
            {
                double* own = x + starts[order[k]];
                if (k < Upper.Rows && transposed) Divide(k, x, work, transposed);
                if (transposed) Lower.AddTransposedRowProduct(k, -Scales[k], own, x);
                else if (k < Upper.Rows) Upper.AddRowProduct(k, -1, x, own);
            }
        }
    }

    void Divide(int k, double* x, double* work, bool transposed)
    {
        int size = Inverses.Height(k);
        double* own = x + starts[order[k]];
        for (int i = 0; i < size; i++) (work[i], own[i]) = (own[i], 0);
        if (transposed) Inverses.AddTransposedRowProduct(k, 1, work, x);
        else Inverses.AddRowProduct(k, 1, work - starts[order[k]], own);
    }
}
