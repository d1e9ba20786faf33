using System.Collections.Concurrent;
using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Implicit;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>The Legendre modes of the elevation, one degree below a Gauss basis. Its tables are [point][mode].</summary>
internal sealed class LevelModes
{
    static readonly ConcurrentDictionary<GaussBasis, LevelModes> Known = new();

    readonly ConcurrentDictionary<(int, LevelModes, int, bool), double[][]> lifts = new();
    readonly GaussBasis basis;
    readonly ReferenceElement element;
    readonly Cubature ownRule;
    readonly double[][] atOwnRule;

    LevelModes(GaussBasis basis)
    {
        (this.basis, element, ownRule) = (basis, ReferenceElement.Of(basis.Shape, basis.Degree - 1), Cubature.Of(basis.Shape, 2 * basis.Degree - 2));
        Matrix<double> modes = element.FromModes;
        (Values, atOwnRule) = (At(basis.Rule.Points), At(ownRule.Points));
        (SlopesR, SlopesS) = ((element.DerivativeR(basis.Rule.Points) * modes).ToRowArrays(), (element.DerivativeS(basis.Rule.Points) * modes).ToRowArrays());
        Unknowns = [.. Enumerable.Range(0, Count).Select(mode => new Unknown(0, element.DegreeOfMode(mode)))];
        (Corners, Hats) = (ModalBasis.CornersOf(element), [.. ModalBasis.Hats(element)]);
    }

    public int Count => element.Nodes.Length;

    public double[][] Values { get; }

    public double[][] SlopesR { get; }

    public double[][] SlopesS { get; }

    public Unknown[] Unknowns { get; }

    /// <summary>How many vertices multigrid knows the element by.</summary>
    public int Corners { get; }

    public double[] Hats { get; }

    public static LevelModes Of(Cell cell) => Known.GetOrAdd(cell.Basis, basis => new(basis));

    public double[][] At(IReadOnlyList<ReferencePoint> points) => (element.Interpolation(points) * element.FromModes).ToRowArrays();

    /// <summary>The integrals over a reference face of each Lagrange polynomial times the modes on one of its two sides.</summary>
    public double[][] Lift(int face, LevelModes side, int sideFace, bool isAcross) => lifts.GetOrAdd((face, side, sideFace, isAcross), _ =>
    {
        LineRule rule = LineRule.Gauss(basis.Shape.FaceNodes(Math.Max(basis.Degree, side.basis.Degree)));
        Matrix<double> shares = Matrix<double>.Build.DenseOfColumnArrays(
            rule.Points.Zip(rule.Weights, (along, weight) => Array.ConvertAll(basis.Shares(basis.Shape.OnFace(face, along)), share => weight * share)));
        double[][] traces = side.At([.. rule.Points.Select(along => basis.Shape.OnFace(sideFace, isAcross ? -along : along))]);
        return (shares * Matrix<double>.Build.DenseOfRowArrays(traces)).ToRowArrays();
    });

    /// <summary>Adds the integrals over a cell of a field times each mode.</summary>
    public void Test(Cell cell, ReadOnlySpan<double> values, Span<double> tested)
    {
        for (int p = 0; p < values.Length; p++) Vectors.AddScaled(cell.Volumes[p] * values[p], Values[p], tested[..Count]);
    }

    /// <summary>The L2 projection, which keeps the water. The mass matrix is diagonal at the modes' own Gauss points.</summary>
    public void Project(Cell cell, ReadOnlySpan<double> values, Span<double> modes)
    {
        Span<double> tested = stackalloc double[Count];
        Test(cell, values, tested);
        modes.Clear();
        for (int p = 0; p < Count; p++)
            Vectors.AddScaled(ownRule.Weights[p] / cell.Jacobian(ownRule.Points[p]) * Vectors.LocalDot(atOwnRule[p], tested), atOwnRule[p], modes[..Count]);
    }

    public void Evaluate(ReadOnlySpan<double> modes, Span<double> values)
    {
        for (int p = 0; p < values.Length; p++) values[p] = Vectors.LocalDot(Values[p], modes);
    }
}
