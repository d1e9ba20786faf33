using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Krylov;

/// <summary>Counts the iterations of a solve, and tells a method when to stop.</summary>
internal sealed class Progress(int maxIterations)
{
    double scale, target;

    public int Iterations { get; set; }

    public List<double>? History { get; set; }

    /// <summary>Starts a cycle from a relative residual, to which the method's estimates are in turn relative.</summary>
    public void StartCycle(double residual, double tolerance) => (scale, target) = (residual, tolerance);

    /// <summary>Counts an iteration that left this estimate of the residual, and returns whether to make another.</summary>
    public bool Continues(double estimate)
    {
        History?.Add(estimate * scale);
        return ++Iterations < maxIterations && estimate * scale > target && double.IsFinite(estimate);
    }
}

/// <summary>
/// One cycle of an iteration, preconditioned on the right so that it works on the true residual. The caller checks the result, and starts
/// another cycle if it falls short, so a method that breaks down simply returns.
/// </summary>
internal abstract class KrylovMethod(DistributedMatrix matrix)
{
    protected DistributedMatrix Matrix => matrix;

    protected Communicator Ranks => matrix.Ranks;

    /// <summary>Collective. Solves A x = r roughly, for an r of norm 1 that it may overwrite and an x that starts at zero.</summary>
    public abstract void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress);

    protected double[] NewVector() => new double[matrix.Length];

    protected static bool CanDivideBy(double value) => double.IsNormal(value);
}
