using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Messages;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// Equations that keep some total leave it open in the steady state. Their matrix is singular, yet a solver returns one of its many
/// solutions whenever the sources balance, so the total is looked for beforehand.
/// </summary>
internal static class Conservation
{
    /// <summary>What is left of a sum of exact equations by rounding, relative to the matrix.</summary>
    public const double Rounding = 1e-14;

    /// <summary>Collective. Throws if the equations of the variables, each summed over the mesh, are not independent.</summary>
    /// <param name="ones">The vector in which every variable is 1 everywhere.</param>
    /// <param name="names">The variables, as users know them.</param>
    public static void RequireNone(BlockMatrix matrix, double[] ones, IReadOnlyList<string> names, double noise = Rounding)
    {
        Unknown[] unknowns = [.. matrix.Rows.SelectMany(row => row.Unknowns)];
        double least = noise * matrix.Ranks.Norm(matrix.Local.Values);
        List<double[]> earlier = [];
        for (int variable = 0; variable < names.Count; variable++)
        {
            var sum = new double[matrix.Length];
            matrix.MultiplyTransposed([.. ones.Select((one, k) => unknowns[k].Variable == variable ? one : 0)], sum);
            foreach (double[] other in earlier.Concat(earlier)) Vectors.AddScaled(-matrix.Ranks.Dot(other, sum), other, sum);
            double size = matrix.Ranks.Norm(sum);
            if (size <= least) throw Singular(names);
            Vectors.Scale(1 / size, sum);
            earlier.Add(sum);
        }
    }

    static RunFailedException Singular(IReadOnlyList<string> names) => new(
        $"the steady system for {string.Join(", ", names)} is singular, and was left at a relative residual of 1: nothing fixes the total amount. "
        + "Give a boundary a value, or add inflow or decay; or keep the initial amount, with long steps of time.scheme = \"backward-euler\".");
}
