using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;

namespace HpcDg.Algebra.Krylov;

/// <summary>One application of an exact inverse. Further cycles are iterative refinement.</summary>
internal sealed class Refinement(DistributedMatrix matrix) : KrylovMethod(matrix)
{
    public override void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress)
    {
        preconditioner.Apply(r, x);
        progress.Continues(0);
    }
}
