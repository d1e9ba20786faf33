namespace HpcDg.Numerics;

/// <summary>A quadrature rule on [-1, 1], with its points in ascending order.</summary>
internal sealed class LineRule(double[] points, double[] weights)
{
    public double[] Points => points;

    public double[] Weights => weights;

    public int Count => points.Length;

    /// <summary>Exact to degree 2 count - 1 under the weight (1 - x)^alpha.</summary>
    public static LineRule Gauss(int count, int alpha = 0)
    {
        double[] points = Jacobi.Roots(count, alpha, 0);
        return new(points, [.. points.Select(x => 1 / Enumerable.Range(0, count).Sum(n => Math.Pow(Jacobi.Value(n, alpha, 0, x), 2)))]);
    }

    /// <summary>Includes both ends, and is exact to degree 2 count - 3. A single point is the midpoint.</summary>
    public static LineRule Lobatto(int count)
    {
        if (count == 1) return new([0], [2]);
        int n = count - 1;
        double[] points = [-1, .. Jacobi.Roots(n - 1, 1, 1), 1];
        return new(points, [.. points.Select(x => (2.0 * n + 1) / (n * count * Math.Pow(Jacobi.Value(n, 0, 0, x), 2)))]);
    }
}
