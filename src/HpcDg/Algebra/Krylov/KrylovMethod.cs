using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Krylov;

/// <summary>
/// One cycle of an iteration, preconditioned on the right so that it works on the true residual. The caller checks the result, and starts
/// another cycle if it falls short, so a method that breaks down simply returns.
/// </summary>
internal abstract class KrylovMethod(DistributedMatrix matrix)
{
    protected DistributedMatrix Matrix => matrix;

    protected Communicator Ranks => matrix.Ranks;

    public static KrylovMethod For(DistributedMatrix matrix, SolverSettings settings) => settings.Method switch
    {
        SolverMethod.Gmres => new Gmres(matrix, settings.Restart),
        SolverMethod.Bicgstab => new Bicgstab(matrix, settings.Ell),
        SolverMethod.Qmr => new Qmr(matrix),
        SolverMethod.Cg => new ConjugateGradients(matrix),
        _ => new Refinement(matrix),
    };

    /// <summary>Collective. Solves A x = r roughly, for an r of norm 1 that it may overwrite and an x that starts at zero.</summary>
    public abstract void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress);

    protected static bool CanDivideBy(double value) => double.IsNormal(value);
}
