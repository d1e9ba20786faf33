using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using static HpcDg.Algebra.Matrices.Vectors;

namespace HpcDg.Algebra.Krylov;

/// <summary>BiCGSTAB(l) (Sleijpen and Fokkema 1993, ETNA 1, 11). An iteration is one BiCG step, and so two products.</summary>
internal sealed class Bicgstab(DistributedMatrix matrix, int ell) : KrylovMethod(matrix)
{
    // Entry j is (A M)^j times the residual, or times the direction.
    readonly double[][] residuals = NewVectors(ell + 1, matrix.Length), directions = NewVectors(ell + 1, matrix.Length);
    readonly double[][] triangle = NewVectors(ell + 1, ell + 1);
    readonly double[] shadow = new double[matrix.Length], sum = new double[matrix.Length];
    readonly double[] squares = new double[ell + 1], projections = new double[ell + 1], weights = new double[ell + 1];
    double rho, alpha;

    public override void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress)
    {
        r.CopyTo(residuals[0], 0);
        r.CopyTo(shadow, 0);
        Array.Clear(directions[0]);
        Array.Clear(sum);
        (rho, alpha) = (1, 0);
        while (BiconjugateSteps(preconditioner, x, progress) && Minimize()) rho *= -weights[ell];
        preconditioner.Apply(sum, x);
    }

    bool BiconjugateSteps(IPreconditioner preconditioner, double[] work, Progress progress)
    {
        for (int j = 0; j < ell; j++)
        {
            double next = Ranks.Dot(residuals[j], shadow), beta = alpha * next / rho;
            rho = next;
            for (int i = 0; i <= j; i++) Combine(1, residuals[i], -beta, directions[i]);
            preconditioner.Apply(directions[j], work);
            Matrix.Multiply(work, directions[j + 1]);

            alpha = rho / Ranks.Dot(directions[j + 1], shadow);
            if (!CanDivideBy(alpha)) return false;
            for (int i = 0; i <= j; i++) AddScaled(-alpha, directions[i + 1], residuals[i]);
            AddScaled(alpha, directions[0], sum);
            if (!progress.Continues(Ranks.Norm(residuals[0]))) return false;
            preconditioner.Apply(residuals[j], work);
            Matrix.Multiply(work, residuals[j + 1]);
        }
        return true;
    }

    /// <summary>Takes the combination of the l higher residuals that leaves least of the first, by modified Gram-Schmidt.</summary>
    bool Minimize()
    {
        for (int j = 1; j <= ell; j++)
        {
            for (int i = 1; i < j; i++)
            {
                triangle[i][j] = Ranks.Dot(residuals[j], residuals[i]) / squares[i];
                AddScaled(-triangle[i][j], residuals[i], residuals[j]);
            }
            squares[j] = Ranks.Dot(residuals[j], residuals[j]);
            if (!CanDivideBy(squares[j])) return false;
            projections[j] = Ranks.Dot(residuals[0], residuals[j]) / squares[j];
        }

        for (int j = ell; j >= 1; j--)
            weights[j] = projections[j] - LocalDot(triangle[j].AsSpan(j + 1), weights.AsSpan(j + 1));
        AddScaled(weights[1], residuals[0], sum);
        for (int j = 1; j <= ell; j++)
        {
            if (j < ell) AddScaled(weights[j + 1] + LocalDot(triangle[j].AsSpan((j + 1)..ell), weights.AsSpan(j + 2)), residuals[j], sum);
            AddScaled(-projections[j], residuals[j], residuals[0]);
            AddScaled(-weights[j], directions[j], directions[0]);
        }
        return CanDivideBy(weights[ell]);
    }

    static double[][] NewVectors(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];
}
