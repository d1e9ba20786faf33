using MathNet.Numerics;

namespace HpcDg.Numerics;

/// <summary>Jacobi polynomials, orthonormal on [-1, 1] under the weight (1 - x)^alpha (1 + x)^beta.</summary>
internal static class Jacobi
{
    /// <summary>By the three-term recurrence (Hesthaven and Warburton 2008, appendix A).</summary>
    public static double Value(int degree, int alpha, int beta, double x)
    {
        double mass = Math.ScaleB(1, alpha + beta + 1) / ((alpha + beta + 1) * SpecialFunctions.Binomial(alpha + beta, alpha));
        double previous = 0, current = 1 / Math.Sqrt(mass), below = 0;
        for (int n = 0; n < degree; n++)
        {
            double k = 2 * n + alpha + beta, m = n + 1;
            double centre = alpha == beta ? 0 : (beta * beta - alpha * alpha) / (k * (k + 2));
            double above = 2 / (k + 2) * Math.Sqrt(m * (m + alpha + beta) * (m + alpha) * (m + beta) / ((k + 1) * (k + 3)));
            (previous, current, below) = (current, ((x - centre) * current - below * previous) / above, above);
        }
        return current;
    }

    public static double Slope(int degree, int alpha, int beta, double x) =>
        degree == 0 ? 0 : Math.Sqrt(degree * (degree + alpha + beta + 1)) * Value(degree - 1, alpha + 1, beta + 1, x);

    /// <summary>The roots in ascending order, by Newton's method with the roots already found divided out.</summary>
    public static double[] Roots(int degree, int alpha, int beta)
    {
        var roots = new double[degree];
        for (int k = 0; k < degree; k++)
        {
            double x = -Math.Cos((2 * k + 1) * Math.PI / (2 * degree)), change = 1;
            if (k > 0) x = (x + roots[k - 1]) / 2;
            while (Math.Abs(change) > 1e-12)
            {
                double value = Value(degree, alpha, beta, x), found = 0;
                for (int j = 0; j < k; j++) found += 1 / (x - roots[j]);
                x -= change = value / (Slope(degree, alpha, beta, x) - found * value);
            }
            roots[k] = x;
        }
        return alpha == beta ? [.. roots.Select((x, k) => (x - roots[degree - 1 - k]) / 2)] : roots;
    }
}
