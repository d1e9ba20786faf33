using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra;

/// <summary>
/// A solve whose bits do not depend on the ranks or the preconditioner. Iterative refinement takes the solution many digits beyond
/// a fixed grid, and what is returned is the nearest point of that grid, which belongs to the system alone.
/// </summary>
internal static class RoundedSolve
{
    /// <summary>The grid, 2^-48, for a solution of about size 1.</summary>
    const double Spacing = 1.0 / (1L << 48);

    /// <summary>After a correction this small, what remains is too little to carry a value over the midpoint between two grid points.</summary>
    const double Settled = 1e-7 * Spacing;

    const int MostPasses = 8;

    /// <summary>Collective.</summary>
    public static double[] Solve(BlockMatrix matrix, double[] b)
    {
        var solver = new LinearSolver(matrix, new() { Tolerance = 1e-8 });
        double[] rounded = new double[b.Length], rest = new double[b.Length];
        double change = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && change > Settled; pass++)
        {
            double[] residual = Residual(matrix, b, rounded), correction = new double[b.Length];
            matrix.AddProduct(-1, rest, residual);
            solver.Solve(residual, correction);
            for (int i = 0; i < b.Length; i++)
            {
                double whole = Math.Round((rest[i] + correction[i]) / Spacing) * Spacing;
                (rounded[i], rest[i]) = (rounded[i] + whole, rest[i] + (correction[i] - whole));
            }
            change = matrix.Ranks.Max(correction.Select(Math.Abs).DefaultIfEmpty().Max());
        }
        return rounded;
    }

    /// <summary>b - A x in twice the working precision: the rounding error of each product and sum is itself summed.</summary>
    static double[] Residual(BlockMatrix matrix, double[] b, double[] x)
    {
        SparseBlocks<double> local = matrix.Local;
        ReadOnlySpan<double> extended = matrix.Extend(x);
        double[] sums = [.. b], errors = new double[b.Length];
        for (int row = 0; row < matrix.Rows.Count; row++)
        {
            for (int entry = local.First[row], height = local.Height(row); entry < local.First[row + 1]; entry++)
            {
                Span<double> block = local.Block(entry);
                for (int k = 0; k < block.Length; k++)
                {
                    int i = matrix.Start(row) + k % height;
                    double factor = -extended[matrix.Halo.Starts[local.Columns[entry]] + k / height];
                    double product = block[k] * factor, sum = sums[i] + product, added = sum - sums[i];
                    errors[i] += Math.FusedMultiplyAdd(block[k], factor, -product) + (sums[i] - (sum - added) + (product - added));
                    sums[i] = sum;
                }
            }
        }
        Vectors.AddScaled(1, errors, sums);
        return sums;
    }
}
