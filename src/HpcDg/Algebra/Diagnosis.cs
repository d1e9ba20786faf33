using HpcDg.Algebra.Matrices;
using HpcDg.Messages;

namespace HpcDg.Algebra;

/// <summary>Finds what is wrong with a system or a solve, and what the user can try. Every call is collective.</summary>
internal static class Diagnosis
{
    public const string Singular = "the system is singular. "
        + "A steady problem needs a boundary with a value, an inflow or a decay to fix its level; otherwise step it in time.";

    public const string ZeroPivot = "the preconditioner met a zero pivot, so the system may be singular. "
        + "Try another solver.preconditioner, solver.method = \"direct\" or a smaller time.dt.";

    public const string NotFinite = "the system holds a value that is not finite, or too large to square. "
        + "Check the formulas of the case, or lower time.dt.";

    const double Rounding = 1.0 / (1L << 53);

    // A sum that cancels to within this many roundings of its terms is taken for zero.
    const double Cancelled = 16 * Rounding;

    public static RunFailedException Failure(double residual, int iterations, string cause) =>
        new($"The linear solver stopped at a relative residual of {residual:0.0e0} after {iterations} iterations: {cause}");

    /// <summary>Throws the cause if no solver could succeed, or not the one that is asked for.</summary>
    public static void Check(BlockMatrix matrix, SolverMethod method)
    {
        double norm = matrix.Ranks.Norm(matrix.Local.Values.AsSpan(0, matrix.Local.ValueCount));
        if (!double.IsFinite(norm)) throw new RunFailedException(NotFinite);
        if (LosesAConstant(matrix, norm)) throw new RunFailedException(Singular);
        if (method == SolverMethod.Cg && !IsSymmetric(matrix))
        {
            throw new RunFailedException("solver.method = \"cg\" needs a symmetric matrix, and advection or reactions make this one "
                + "unsymmetric. Set solver.method = \"gmres\".");
        }
    }

    /// <summary>Why a solve went no further than x, which leaves this relative residual.</summary>
    public static string Explain(
        BlockMatrix matrix, SolverSettings settings, ReadOnlySpan<double> x, double size, double residual, bool spent)
    {
        if (!double.IsFinite(residual)) return $"the iteration broke down. {Advice(settings)}";
        double floor = Floor(matrix, x, size);
        if (residual < 10 * floor && floor > 1e-3) return Singular;
        if (residual < 10 * floor)
        {
            return $"rounding alone leaves about that much in this system, so {settings.Tolerance:0.#e0} is out of reach. "
                + $"Set solver.tolerance = {Math.Pow(10, Math.Ceiling(Math.Log10(2 * residual))):0e0}.";
        }
        return spent ? $"it is too slow. Raise solver.max_iterations. {Advice(settings)}" : $"it has stalled. {Advice(settings)}";
    }

    /// <summary>Collective. The relative residual that rounding x to double precision leaves by itself.</summary>
    public static double Floor(BlockMatrix matrix, ReadOnlySpan<double> x, double size) => Rounding * matrix.Ranks.Norm(TermSizes(matrix, x)) / size;

    static string Advice(SolverSettings settings) => settings switch
    {
        { Method: SolverMethod.Direct } => "The system is singular or nearly so: check the boundaries, or lower time.dt.",
        { Method: SolverMethod.Gmres, Preconditioner: PreconditionerKind.PMultigrid } =>
            "Try a larger solver.restart, solver.method = \"direct\" or a smaller time.dt; a steady problem may have no solution.",
        _ => "Try solver.method = \"gmres\" with solver.preconditioner = \"p-multigrid\", or a smaller time.dt.",
    };

    /// <summary>Whether A maps a constant in one variable to zero. An iteration could find one of many solutions unawares.</summary>
    static bool LosesAConstant(BlockMatrix matrix, double norm)
    {
        double[] constant = new double[matrix.Length], image = new double[matrix.Length];
        for (int variable = 0; variable < matrix.Variables; variable++)
        {
            foreach ((int k, BlockRow row) in matrix.Rows.Index())
            {
                for (int i = 0; i < row.Unknowns.Length; i++)
                    constant[matrix.Start(k) + i] = row.Unknowns[i].Variable == variable ? row.Constant(i) : 0;
            }
            matrix.Multiply(constant, image);
            double left = matrix.Ranks.Norm(image), size = matrix.Ranks.Norm(constant);
            if (size == 0 || left > Cancelled * norm * size) continue;
            if (left <= Cancelled * matrix.Ranks.Norm(TermSizes(matrix, constant))) return true;
        }
        return false;
    }

    static bool IsSymmetric(BlockMatrix matrix)
    {
        var random = new Random(matrix.Ranks.Rank);
        double[] x = [.. Enumerable.Range(0, matrix.Length).Select(_ => random.NextDouble() - 0.5)], y = new double[matrix.Length];
        matrix.Multiply(x, y);
        double size = matrix.Ranks.Norm(y);
        matrix.AddProduct(-1, x, y, transposed: true);
        return matrix.Ranks.Norm(y) <= 1e-10 * size;
    }

    /// <summary>|A| |x|, to which the rounding in A x is proportional.</summary>
    static double[] TermSizes(BlockMatrix matrix, ReadOnlySpan<double> x)
    {
        SparseBlocks<double> blocks = matrix.Local;
        ReadOnlySpan<double> extended = matrix.Extend(x);
        var sizes = new double[matrix.Length];
        for (int row = 0; row < blocks.Rows; row++)
        {
            Span<double> sums = sizes.AsSpan(blocks.RowStarts[row], blocks.Height(row));
            for (int entry = blocks.First[row]; entry < blocks.First[row + 1]; entry++)
            {
                ReadOnlySpan<double> block = blocks.Block(entry);
                foreach (double factor in extended.Slice(blocks.ColumnStarts[blocks.Columns[entry]], block.Length / sums.Length))
                {
                    for (int i = 0; factor != 0 && i < sums.Length; i++) sums[i] += Math.Abs(block[i] * factor);
                    block = block[sums.Length..];
                }
            }
        }
        return sizes;
    }
}
