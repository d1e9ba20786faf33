namespace HpcDg.Algebra.Krylov;

/// <summary>Counts the iterations of a solve, and tells a method when to end its cycle.</summary>
internal sealed class Progress
{
    // Rounding parts an estimate from the true residual, so a cycle is not trusted further than this.
    const double LeastReduction = 1e-13;

    double scale, target;
    int limit;

    public int Iterations { get; private set; }

    public List<double>? History { get; set; }

    /// <summary>Whether the method believed at its last iteration that the cycle had done its work.</summary>
    public bool Claimed { get; private set; }

    public void StartSolve(double residual)
    {
        Iterations = 0;
        History?.Clear();
        History?.Add(residual);
    }

    /// <summary>Starts from a relative residual, to which the method's estimates are in turn relative.</summary>
    public void StartCycle(double residual, double tolerance, int lastIteration) =>
        (scale, target, limit, Claimed) = (residual, Math.Max(tolerance / residual, LeastReduction), lastIteration, false);

    /// <summary>Counts an iteration that left this estimate of the residual, and returns whether to make another.</summary>
    public bool Continues(double estimate)
    {
        History?.Add(estimate * scale);
        Claimed = estimate <= target;
        return ++Iterations < limit && !Claimed && double.IsFinite(estimate);
    }

    public void EndCycle(double trueResidual)
    {
        if (History is not null) History[^1] = trueResidual;
    }
}
