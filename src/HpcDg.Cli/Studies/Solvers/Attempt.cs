using System.Diagnostics;
using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Implicit;
using HpcDg.Messages;

namespace HpcDg.Cli.Studies.Solvers;

/// <summary>One contender's solve of one system, from zero.</summary>
/// <param name="History">The relative residual before the first iteration and after each, as the method estimates it.</param>
/// <param name="Residual">The true |b - A x| / |b| of what it left, converged or not.</param>
/// <param name="Failure">Why it did not converge, or null.</param>
internal sealed record Attempt(
    SystemChoice System, Contender Contender, long Unknowns, IReadOnlyList<double> History, double Residual,
    double SetupSeconds, double SolveSeconds, string? Failure)
{
    public int Iterations => Math.Max(0, History.Count - 1);

    public int Products => Iterations * Contender.ProductsPerIteration;

    public double Seconds => SetupSeconds + SolveSeconds;

    /// <summary>Collective.</summary>
    public static Attempt Make(SystemChoice choice, LinearSystem system, Contender contender)
    {
        (BlockMatrix matrix, double[] b) = system;
        var x = new double[matrix.Length];
        List<double> history = [];
        (double? setup, string? failure) = (null, null);

        // The factors of the attempt before are not this one's to clear away.
        GC.Collect();
        var clock = Stopwatch.StartNew();
        try
        {
            var solver = new LinearSolver(matrix, contender.Settings) { History = history };
            solver.Prepare();
            setup = clock.Elapsed.TotalSeconds;
            solver.Solve(b, x);
        }
        catch (RunFailedException cause)
        {
            failure = cause.Message;
        }
        double seconds = clock.Elapsed.TotalSeconds;

        double[] left = [.. b];
        matrix.AddProduct(-1, x, left);
        double residual = matrix.Ranks.Norm(left) / matrix.Ranks.Norm(b);
        long unknowns = (long)matrix.Ranks.Sum(matrix.Length);
        return new(choice, contender, unknowns, history, residual, setup ?? seconds, seconds - (setup ?? seconds), failure);
    }
}
