namespace HpcDg.Algebra;

/// <summary>The iterations of one solve, and the true relative residual of its answer.</summary>
internal readonly record struct Solved(int Iterations, double Residual);

/// <summary>The solves so far, the same on every rank.</summary>
internal readonly record struct SolverStatistics(long Solves, long Iterations, int IterationsMax, double ResidualMax)
{
    public double IterationsMean => Solves == 0 ? 0 : (double)Iterations / Solves;

    /// <summary>The statistics of two sets of solves together.</summary>
    public static SolverStatistics operator +(SolverStatistics a, SolverStatistics b) => new(
        a.Solves + b.Solves, a.Iterations + b.Iterations,
        Math.Max(a.IterationsMax, b.IterationsMax), Math.Max(a.ResidualMax, b.ResidualMax));
}
