using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Drying;

/// <summary>
/// The points at which an element's water is measured: inside it, on its faces, and last its nodes, which carry no weight. The rule is exact
/// for the element's polynomials and has a positive weight wherever a flux is taken, so no water can leave that it has not counted
/// (after Zhang and Shu 2010).
/// </summary>
internal sealed unsafe class SoundingRule
{
    /// <summary>The faces get this share of the weight that would leave some inner point with none.</summary>
    const double Lent = 0.9;

    readonly ElementOperator op;
    readonly LaneMatrix toFaces, toNodeWeights;

    /// <param name="mortars">The rules of those faces of such elements that meet another degree.</param>
    public SoundingRule(ElementOperator op, IEnumerable<LineRule> mortars)
    {
        (this.op, FaceRules) = (op, [op.FaceRule, .. mortars]);
        // Above degree 1 the water may run out between the nodes, and some nodes of a triangle have no weight to lend.
        Inside = op is { IsCollocated: true, Degree: > 1 } ? ElementOperator.Create(op.Shape, op.Degree, Integration.Quadrature, Form.Weak) : op;
        ReferencePoint[] onFaces =
            [.. from rule in FaceRules from face in Enumerable.Range(0, op.Faces) from along in rule.Points select op.Shape.OnFace(face, along)];
        (Points, Weighted) = ([.. Inside.Rule.Points, .. onFaces, .. op.Element.Nodes], Inside.Points + onFaces.Length);

        Matrix<double> inside = op.Element.Interpolation(Inside.Rule.Points), faces = op.Element.Interpolation(onFaces);
        (toFaces, toNodeWeights) = (new(faces), new(inside.Transpose()));
        Reach = Math.Max(1, inside.Stack(faces).InfinityNorm());

        // The sum of the faces' means, as a combination of the values inside.
        Matrix<double> weighted = Matrix<double>.Build.DiagonalOfDiagonalArray(Inside.Rule.Weights) * inside;
        Vector<double> means = Vector<double>.Build.Dense(op.FacePoints, p => ShareOf(op.FaceRule, p % op.FaceRule.Count));
        Vector<double> lifted = weighted * inside.TransposeThisAndMultiply(weighted).Solve(means * faces.SubMatrix(0, op.FacePoints, 0, op.Nodes));
        FaceWeight = Lent / lifted.Select((value, p) => value / Inside.Rule.Weights[p]).Max();
        Loans = [.. lifted * FaceWeight];
    }

    public ElementOperator Inside { get; }

    /// <summary>Each has points on every face, and a face uses those of one.</summary>
    public LineRule[] FaceRules { get; }

    public ReferencePoint[] Points { get; }

    /// <summary>How many of the points come before the nodes.</summary>
    public int Weighted { get; }

    /// <summary>The weight of each face as a whole, on the reference element.</summary>
    public double FaceWeight { get; }

    /// <summary>What each inner point gives up to the faces.</summary>
    public double[] Loans { get; }

    /// <summary>No point is further from the middle of the nodal values than this many times half their range: the Lebesgue constant.</summary>
    public double Reach { get; }

    public static double ShareOf(LineRule rule, int point) => rule.Weights[point] / 2;

    /// <summary>From one variable at the nodes to all points.</summary>
    public void Sample(Lanes* nodal, Lanes* values, Lanes* scratch)
    {
        Inside.Interpolation.Apply(nodal, values, 1, scratch);
        toFaces.Apply(nodal, values + Inside.Points, 1);
        for (int n = 0; n < op.Nodes; n++) values[Weighted + n] = nodal[n];
    }

    /// <summary>From weights at the inner points to the weights that give the same sum from the nodes.</summary>
    public void ToNodeWeights(Lanes* inside, Lanes* nodal) => toNodeWeights.Apply(inside, nodal, 1);
}
