using HpcDg.Meshes.Bisection;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Remeshing;

/// <summary>Takes polynomials, held as [node][variable], between a triangle and the two halves that a <see cref="Forest"/> cuts it into.</summary>
internal sealed class Halves
{
    readonly double[][,] down, up;
    readonly double[] weights, scratch;
    readonly int nodes, variables;

    public Halves(int degree, int variables)
    {
        const Shape Triangle = Shape.Triangle;
        ReferenceElement element = ReferenceElement.Of(Triangle, degree);
        Matrix<double> modes = element.FromModes, mass = element.ToModes.TransposeThisAndMultiply(element.ToModes);
        Matrix<double>[] toHalves = [ToHalf(Triangle.Corner(2), Triangle.Corner(0)), ToHalf(Triangle.Corner(1), Triangle.Corner(2))];
        down = Array.ConvertAll(toHalves, matrix => matrix.ToArray());
        up = Array.ConvertAll(toHalves, matrix => (modes.TransposeAndMultiply(modes) * matrix.TransposeThisAndMultiply(mass) / 2).ToArray());
        (nodes, this.variables, weights) = (element.Nodes.Length, variables, (mass.RowSums() / 2).ToArray());
        scratch = new double[Length];

        Matrix<double> ToHalf(ReferencePoint a, ReferencePoint b) => element.Interpolation(Array.ConvertAll(element.Nodes, at =>
        {
            (double first, double second, double middle) = (Triangle.CornerWeight(0, at), Triangle.CornerWeight(1, at), Triangle.CornerWeight(2, at));
            return new ReferencePoint(first * a.R + second * b.R, first * a.S + second * b.S - middle);
        }));
    }

    public int Length => nodes * variables;

    /// <summary>In place: the same polynomials on a part of their triangle, or what they add to the L2 projection on one that theirs is a part of.</summary>
    public void Carry(in Overlap overlap, Span<double> values)
    {
        for (int cut = overlap.Cuts - 1; cut >= 0; cut--) Apply(down[overlap.Path >> cut & 1], values);
        for (int cut = 0; cut < -overlap.Cuts; cut++) Apply(up[overlap.Path >> cut & 1], values);
    }

    public double Mean(ReadOnlySpan<double> values, int variable)
    {
        double mean = 0;
        for (int n = 0; n < nodes; n++) mean += weights[n] * values[n * variables + variable];
        return mean;
    }

    void Apply(double[,] matrix, Span<double> values)
    {
        values[..Length].CopyTo(scratch);
        for (int row = 0; row < nodes; row++)
        {
            for (int v = 0; v < variables; v++)
            {
                double sum = 0;
                for (int n = 0; n < nodes; n++) sum += matrix[row, n] * scratch[n * variables + v];
                values[row * variables + v] = sum;
            }
        }
    }
}
