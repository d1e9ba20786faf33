using HpcDg.Algebra.Factors;
using HpcDg.Algebra.Matrices;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Preconditioners;

/// <summary>The classical preconditioners: each rank factorises its own rows in their given order, and ignores the other ranks.</summary>
internal sealed class LocalSweeps(TriangularFactors factors) : IPreconditioner
{
    /// <summary>Collective.</summary>
    public static LocalSweeps ByBlocks(DistributedMatrix matrix, Dropping dropping) =>
        matrix.Ranks.Together(() => Of(matrix.Local, dropping));

    /// <summary>Collective. Treats every unknown as a block of its own.</summary>
    public static LocalSweeps ByPoints(DistributedMatrix matrix, Dropping dropping) =>
        matrix.Ranks.Together(() => Of(Points(matrix.Local, diagonalOnly: dropping == Dropping.Jacobi), dropping));

    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed)
    {
        b.CopyTo(x);
        factors.Forward(x, transposed);
        factors.Backward(x, transposed);
    }

    static LocalSweeps Of(SparseBlocks<double> blocks, Dropping dropping) =>
        new(new Elimination(new(blocks), [.. Enumerable.Range(0, blocks.Rows)], [], dropping).Factors);

    static SparseBlocks<double> Points(SparseBlocks<double> blocks, bool diagonalOnly)
    {
        int[] starts = [.. Enumerable.Range(0, blocks.RowStarts[^1] + 1)];
        var points = new SparseBlocks<double>(starts, starts, diagonalOnly ? starts.Length : blocks.ValueCount);
        for (int row = 0; row < blocks.Rows; row++)
        {
            for (int i = 0, height = blocks.Height(row); i < height; i++)
            {
                for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
                {
                    for (int j = 0, column = blocks.Columns[entry]; column < blocks.Rows && j < blocks.Width(column); j++)
                    {
                        int point = blocks.ColumnStarts[column] + j;
                        if (!diagonalOnly || point == points.Rows) points.Append(point)[0] = blocks.Block(entry)[j * height + i];
                    }
                }
                points.EndRow();
            }
        }
        return points;
    }
}
