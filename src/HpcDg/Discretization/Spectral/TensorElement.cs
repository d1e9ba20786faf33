using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Spectral;

/// <summary>A face of a <see cref="TensorElement"/>: the axis across it, its place there, and its nodes in ascending order.</summary>
internal sealed record TensorFace(int Axis, int Sign, int[] Nodes);

/// <summary>
/// Polynomials of one degree on [-1, 1] along each of one to three axes, held at the Gauss-Lobatto points, which also integrate them.
/// Its maps act on one variable at a time, which keeps an element in cache however many species there are.
/// </summary>
internal sealed unsafe class TensorElement
{
    readonly LaneMatrix[] slopes, weakSlopes;

    public TensorElement(int dimension, int degree)
    {
        (Dimension, Degree, Line) = (dimension, degree, ReferenceElement.Of(Shape.Quad, degree).Line);
        Shape = dimension switch { 1 => Shape.Interval, 2 => Shape.Quad, _ => Shape.Hex };
        Rule = Lattice.Of(Line.Nodes, dimension);
        Nodes = Rule.Count;
        Faces = [.. Enumerable.Range(0, Shape.Faces).Select(face => Shape.Facing(face)).Select(facing => new TensorFace(
            facing.Axis, facing.Sign, [.. Enumerable.Range(0, Nodes).Where(node => Index(node, facing.Axis) == (facing.Sign < 0 ? 0 : degree))]))];

        // Rows that sum to zero are what conserves, so the diagonal takes up their rounding.
        Slope = Line.Derivative(Line.Nodes.Points);
        Slope.SetDiagonal(Slope.Diagonal() - Slope.RowSums());
        (slopes, weakSlopes) = (OnEachAxis(Slope), OnEachAxis(Slope.Transpose()));
    }

    public int Dimension { get; }

    public int Degree { get; }

    public Shape Shape { get; }

    public ReferenceLine Line { get; }

    /// <summary>The derivative along a line, from its nodes to its nodes.</summary>
    public Matrix<double> Slope { get; }

    /// <summary>The nodes and their weights.</summary>
    public Lattice Rule { get; }

    public int Nodes { get; }

    /// <summary>Numbered as the mesh numbers them.</summary>
    public TensorFace[] Faces { get; }

    public int FaceNodes => Nodes / (Degree + 1);

    /// <summary>The weight of either end of a line.</summary>
    public double EndWeight => Line.Nodes.Weights[0];

    /// <summary>How far apart the numbers of neighbours along an axis are.</summary>
    public int Stride(int axis) => axis == 0 ? 1 : (Degree + 1) * Stride(axis - 1);

    /// <summary>A node's place along an axis, from 0 to the degree.</summary>
    public int Index(int node, int axis) => node / Stride(axis) % (Degree + 1);

    /// <summary>One matrix applied along every axis.</summary>
    public TensorMatrix Tensor(Matrix<double> onLine) => new([.. Enumerable.Repeat(onLine, Dimension)]);

    /// <summary>A map of a line's nodal values, in the basis in which the mass matrix is the identity.</summary>
    public Matrix<double> Normalised(Matrix<double> onLine) =>
        onLine.MapIndexed((row, column, value) => value * Math.Sqrt(Line.Nodes.Weights[row] / Line.Nodes.Weights[column]));

    /// <summary>From [node] to the derivatives along the reference axes, as [axis][node].</summary>
    public void Gradient(Lanes* values, Lanes* gradient)
    {
        for (int axis = 0; axis < slopes.Length; axis++) slopes[axis].Apply(values, gradient + axis * Nodes, 1);
    }

    /// <summary>
    /// Adds to each node the sum of flux · grad(its basis function), which is minus the divergence in weak form. The flux is [axis][node],
    /// contravariant and times the nodes' weights. The scratch holds one value for each node.
    /// </summary>
    public void AddConvergence(Lanes* flux, Lanes* sums, Lanes* scratch)
    {
        for (int axis = 0, nodes = Nodes; axis < weakSlopes.Length; axis++)
        {
            weakSlopes[axis].Apply(flux + axis * nodes, scratch, 1);
            for (nint n = 0; n < nodes; n++) sums[n] += scratch[n];
        }
    }

    LaneMatrix[] OnEachAxis(Matrix<double> matrix) =>
        [.. Enumerable.Range(0, Dimension).Select(axis => TensorMatrix.OnLines(matrix, Stride(axis), Stride(Dimension - 1 - axis)))];
}
