using System.Numerics;
using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Messages;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Cli.Studies.Solvers;

/// <summary>Ritz values of a preconditioned matrix. They estimate its eigenvalues, the outermost best.</summary>
/// <param name="Values">None if the preconditioner fails.</param>
internal sealed record Spectrum(SystemChoice System, Contender Contender, IReadOnlyList<Complex> Values)
{
    public const int ArnoldiSteps = 100;

    /// <summary>Collective.</summary>
    public static Spectrum Of(SystemChoice choice, BlockMatrix matrix, Contender contender)
    {
        try
        {
            return new(choice, contender, RitzValues(matrix, new LinearSolver(matrix, contender.Settings)));
        }
        catch (RunFailedException)
        {
            return new(choice, contender, []);
        }
    }

    /// <summary>Arnoldi's method on A M^-1 from a random vector, with Gram-Schmidt done twice.</summary>
    static Complex[] RitzValues(BlockMatrix matrix, LinearSolver solver)
    {
        var random = new Random(matrix.Ranks.Rank);
        double[] next = [.. Enumerable.Range(0, matrix.Length).Select(_ => random.NextDouble() - 0.5)];
        var preconditioned = new double[matrix.Length];
        Matrix<double> hessenberg = CreateMatrix.Dense<double>(ArnoldiSteps + 1, ArnoldiSteps);
        List<double[]> basis = [];
        double length = matrix.Ranks.Norm(next), before = length;

        // When nothing new is left, the basis spans an invariant space, whose Ritz values are exact.
        for (int step = 0; step < ArnoldiSteps && length > 1e-10 * before; step++)
        {
            Vectors.Scale(1 / length, next);
            basis.Add([.. next]);
            solver.Precondition(basis[step], preconditioned);
            matrix.Multiply(preconditioned, next);
            before = matrix.Ranks.Norm(next);
            if (!double.IsFinite(before)) return [];
            foreach ((int k, double[] earlier) in basis.Index().Concat(basis.Index()))
            {
                double share = matrix.Ranks.Dot(earlier, next);
                Vectors.AddScaled(-share, earlier, next);
                hessenberg[k, step] += share;
            }
            hessenberg[step + 1, step] = length = matrix.Ranks.Norm(next);
        }
        return [.. hessenberg.SubMatrix(0, basis.Count, 0, basis.Count).Evd().EigenValues.OrderBy(value => (value.Real, value.Imaginary))];
    }
}
