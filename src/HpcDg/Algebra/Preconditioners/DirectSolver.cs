using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;
using HpcDg.Algebra.Matrices;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Preconditioners;

/// <summary>The exact inverse, by CSparse's LU on the first rank.</summary>
internal sealed class DirectSolver : IPreconditioner
{
    /// <summary>Fill multiplies the values of a plane problem of this size by ten or more, and the factors then take minutes.</summary>
    public const long MaxValues = 20_000_000;

    // Prefers the diagonal, and so the fill-reducing order, unless it is this much smaller than the rest of its column.
    const double PivotTolerance = 0.001;

    readonly Relocation gathered;
    readonly SparseLU? factors;
    readonly double[] solution;

    /// <summary>Collective.</summary>
    public DirectSolver(DistributedMatrix matrix)
    {
        double values = matrix.Ranks.Sum(matrix.Local.ValueCount);
        if (values > MaxValues)
        {
            throw new RunFailedException($"the matrix has {values} entries, and the direct solver takes at most {MaxValues}. "
                + "Set solver.method = \"gmres\".");
        }

        gathered = new(matrix, _ => 0);
        solution = new double[gathered.Matrix.Length];
        factors = matrix.Ranks.Together(() => solution.Length > 0 ? Factorize(gathered.Matrix.Local) : null);
    }

    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed)
    {
        ReadOnlySpan<double> whole = gathered.Send(b);
        if (transposed) factors?.SolveTranspose(whole, solution);
        else factors?.Solve(whole, solution);
        gathered.Return(solution, x);
    }

    static SparseLU Factorize(SparseBlocks<double> blocks)
    {
        var entries = new CoordinateStorage<double>(blocks.RowStarts[^1], blocks.RowStarts[^1], blocks.ValueCount);
        for (int row = 0; row < blocks.Rows; row++)
        {
            for (int entry = blocks.First[row], height = blocks.Height(row); entry < blocks.First[row + 1]; entry++)
            {
                Span<double> block = blocks.Block(entry);
                for (int k = 0; k < block.Length; k++)
                    entries.At(blocks.RowStarts[row] + k % height, blocks.ColumnStarts[blocks.Columns[entry]] + k / height, block[k]);
            }
        }

        try
        {
            return SparseLU.Create(CompressedColumnStorage<double>.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA, PivotTolerance);
        }
        // CSparse reports a column without a pivot by the base type alone.
        catch (Exception failure) when (failure.GetType() == typeof(Exception))
        {
            throw new RunFailedException(Diagnosis.Singular);
        }
    }
}
