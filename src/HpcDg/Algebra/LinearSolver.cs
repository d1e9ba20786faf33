using HpcDg.Algebra.Krylov;
using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using HpcDg.Messages;

namespace HpcDg.Algebra;

/// <summary>
/// Solves systems with one matrix, and keeps its preconditioner until the matrix's values change. Every call is collective.
/// A solve either meets the tolerance on the true |b - A x| / |b|, or throws the same <see cref="RunFailedException"/> on all ranks.
/// </summary>
internal sealed class LinearSolver(BlockMatrix matrix, SolverSettings settings)
{
    readonly KrylovMethod method = new Gmres(matrix, settings.Restart);
    readonly Progress progress = new(settings.MaxIterations);
    readonly double[] residual = new double[matrix.Length], correction = new double[matrix.Length];
    IPreconditioner? preconditioner;
    long preparedVersion;

    /// <summary>Set it to continue the counts of an earlier run.</summary>
    public SolverStatistics Statistics { get; set; }

    /// <summary>
    /// If set, each solve refills it, even one that fails, with the relative residual before the first iteration and after each.
    /// Within a cycle these are the method's own estimates; the last is true.
    /// </summary>
    public List<double>? History { get => progress.History; set => progress.History = value; }

    /// <summary>Builds the preconditioner if the matrix has changed. Solving does so too: call it only to time the two apart.</summary>
    public void Prepare()
    {
        if (matrix.Ranks.Max(preconditioner is null || preparedVersion != matrix.Version ? 1 : 0) == 0) return;
        preconditioner = null;
        preconditioner = settings.Preconditioner == PreconditionerKind.None ? new Identity() : new DirectSolver(matrix);
        preparedVersion = matrix.Version;
    }

    /// <summary>Applies the preconditioner alone. The methods iterate on A times this map.</summary>
    public void Precondition(ReadOnlySpan<double> b, Span<double> x)
    {
        Prepare();
        preconditioner!.Apply(b, x);
    }

    /// <summary>Solves A x = b, starting from the guess in x.</summary>
    public Solved Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        Prepare();
        double size = matrix.Ranks.Norm(b), relative = 0;
        progress.Iterations = 0;
        History?.Clear();
        if (size == 0) x.Clear();
        while (size != 0)
        {
            b.CopyTo(residual);
            matrix.AddProduct(-1, x, residual);
            relative = matrix.Ranks.Norm(residual) / size;
            if (History?.Count > 0) History[^1] = relative;
            else History?.Add(relative);
            if (relative <= settings.Tolerance) break;
            if (progress.Iterations >= Math.Min(settings.MaxIterations, 2000) || !double.IsFinite(relative))
                throw new RunFailedException($"The linear solver stopped at a relative residual of {relative:0.0e0}. Raise solver.tolerance.");
            Vectors.Scale(1 / (relative * size), residual);
            progress.StartCycle(relative, settings.Tolerance);
            method.Cycle(preconditioner!, residual, correction, progress);
            Vectors.AddScaled(relative * size, correction, x);
        }
        Statistics += new SolverStatistics(1, progress.Iterations, progress.Iterations, relative);
        return new(progress.Iterations, relative);
    }
}
