using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using static HpcDg.Algebra.Matrices.Vectors;

namespace HpcDg.Algebra.Krylov;

/// <summary>
/// QMR with coupled two-term recurrences and no look-ahead (Freund and Nachtigal 1994, SIAM J. Sci. Comput. 15, 313).
/// An iteration is a product with the matrix and one with its transpose.
/// </summary>
internal sealed class Qmr(DistributedMatrix matrix) : KrylovMethod(matrix)
{
    // The right and left Lanczos vectors v and w, their directions p and q, and the last changes of the solution and the residual.
    readonly double[] v = new double[matrix.Length], w = new double[matrix.Length];
    readonly double[] p = new double[matrix.Length], q = new double[matrix.Length];
    readonly double[] change = new double[matrix.Length], residualChange = new double[matrix.Length];
    readonly double[] work = new double[matrix.Length], product = new double[matrix.Length];

    public override void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress)
    {
        r.CopyTo(v, 0);
        r.CopyTo(w, 0);
        foreach (double[] vector in (ReadOnlySpan<double[]>)[p, q, change, residualChange]) Array.Clear(vector);
        double rho = 1, xi = 1, epsilon = 1, gamma = 1, eta = -1, theta = 0;
        while (true)
        {
            double delta = Ranks.Dot(w, v);
            Combine(1, v, -xi * delta / epsilon, p);
            Combine(1, w, -rho * delta / epsilon, q);
            preconditioner.Apply(p, work);
            Matrix.Multiply(work, product);
            epsilon = Ranks.Dot(q, product);
            double beta = epsilon / delta;
            if (!CanDivideBy(beta)) return;

            Combine(1, product, -beta, v);
            double nextRho = Ranks.Norm(v), nextTheta = nextRho / (gamma * Math.Abs(beta)), nextGamma = 1 / double.Hypot(1, nextTheta);
            eta *= -rho * nextGamma * nextGamma / (beta * gamma * gamma);
            double memory = theta * nextGamma * theta * nextGamma;
            (rho, theta, gamma) = (nextRho, nextTheta, nextGamma);
            Combine(eta, work, memory, change);
            Combine(eta, product, memory, residualChange);
            AddScaled(1, change, x);
            AddScaled(-1, residualChange, r);
            if (!progress.Continues(Ranks.Norm(r))) return;

            Matrix.MultiplyTransposed(q, product);
            preconditioner.Apply(product, work, transposed: true);
            Combine(1, work, -beta, w);
            xi = Ranks.Norm(w);
            if (!CanDivideBy(rho) || !CanDivideBy(xi)) return;
            Scale(1 / rho, v);
            Scale(1 / xi, w);
        }
    }
}
