using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using static HpcDg.Algebra.Matrices.Vectors;

namespace HpcDg.Algebra.Krylov;

/// <summary>Conjugate gradients (Hestenes and Stiefel 1952), for a symmetric positive definite matrix and preconditioner.</summary>
internal sealed class ConjugateGradients(DistributedMatrix matrix) : KrylovMethod(matrix)
{
    readonly double[] direction = new double[matrix.Length], work = new double[matrix.Length];

    public override void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress)
    {
        Array.Clear(direction);
        double previous = 1;
        do
        {
            preconditioner.Apply(r, work);
            double energy = Ranks.Dot(r, work);
            Combine(1, work, energy / previous, direction);
            Matrix.Multiply(direction, work);
            double step = energy / Ranks.Dot(direction, work);
            if (!CanDivideBy(step)) return;
            AddScaled(step, direction, x);
            AddScaled(-step, work, r);
            previous = energy;
        }
        while (progress.Continues(Ranks.Norm(r)));
    }
}
