using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Numerics;

/// <summary>Polynomials of one degree on [-1, 1], held by their values at the Gauss-Lobatto points: a face, or one axis of a quad.</summary>
internal sealed class ReferenceLine
{
    public ReferenceLine(int degree)
    {
        Nodes = LineRule.Lobatto(degree + 1);
        FromModes = Modes(Nodes.Points, Jacobi.Value);
        ToModes = FromModes.Inverse();
    }

    public LineRule Nodes { get; }

    /// <summary>The Vandermonde matrix of the Legendre polynomials.</summary>
    public Matrix<double> FromModes { get; }

    public Matrix<double> ToModes { get; }

    public Matrix<double> Mass => ToModes.TransposeThisAndMultiply(ToModes);

    public Matrix<double> InverseMass => FromModes.TransposeAndMultiply(FromModes);

    public Matrix<double> Interpolation(double[] points) => Modes(points, Jacobi.Value) * ToModes;

    public Matrix<double> Derivative(double[] points) => Modes(points, Jacobi.Slope) * ToModes;

    /// <summary>From values at a rule's points to the nodal values of their least-squares fit, which keeps their integral.</summary>
    public Matrix<double> Projection(LineRule rule)
    {
        Matrix<double> basis = Interpolation(rule.Points);
        Matrix<double> moments = basis.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalArray(rule.Weights);
        return (moments * basis).Solve(moments);
    }

    Matrix<double> Modes(double[] points, Func<int, int, int, double, double> polynomial) =>
        Matrix<double>.Build.Dense(points.Length, Nodes.Count, (point, degree) => polynomial(degree, 0, 0, points[point]));
}
