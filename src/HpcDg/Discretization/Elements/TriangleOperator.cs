using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Elements;

/// <summary>Dense matrices with the mass matrix eliminated (Giraldo and Warburton 2008, eq. 18 to 21).</summary>
internal sealed class TriangleOperator : SimplexOperator
{
    /// <summary>Below this degree, folding the data about the triangle's mirror line costs more than it saves.</summary>
    const int LeastMirrored = 4;

    readonly ReferenceTriangle triangle;

    /// <summary>The mirror image of each point, where the matrices are mirrored.</summary>
    readonly int[]? images;

    public TriangleOperator(ReferenceTriangle element, Integration integration, Form form) : base(element, integration, RuleOf(element, integration))
    {
        triangle = element;
        Matrix<double> modes = element.FromModes, inverseMass = modes.TransposeAndMultiply(modes), mass = Mass(element);
        Matrix<double> interpolation = element.Interpolation(Rule.Points);
        Matrix<double> projection = IsCollocated
            ? Matrix<double>.Build.DenseIdentity(Nodes)
            : inverseMass * interpolation.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalArray(Rule.Weights);
        images = Degree >= LeastMirrored ? MirroredMatrix.Images(Rule.Points) : null;
        Interpolation = images is null ? new LaneMatrix(interpolation) : new MirroredMatrix(interpolation, images, NodeImages(element));
        Projection = new LaneMatrix(projection);

        Matrix<double> Divergence(Matrix<double> derivative) =>
            (form == Form.Weak ? inverseMass * derivative.Transpose() * mass : -derivative) * projection;
        Matrix<double> Lift(int face) => -inverseMass * OnFace(face).Transpose() * element.Line.Mass * element.Line.Projection(FaceRule);

        Matrix<double> integrals = Matrix<double>.Build.DenseOfMatrixArray(new[,]
        {
            { Divergence(element.DerivativeR(element.Nodes)), Divergence(element.DerivativeS(element.Nodes)), projection, Lift(0), Lift(1), Lift(2) },
        });
        Plain = new(integrals);
        if (images is not null)
        {
            // The mirror swaps the two fluxes, and runs round the faces the other way.
            IEnumerable<int> onFaces = Enumerable.Range(3 * Points, FacePoints).Reverse();
            Mirrored = new(integrals, NodeImages(element), [.. PairImages(images), .. images.Select(p => 2 * Points + p), .. onFaces]);
        }
        if (form == Form.Strong) OwnFluxes = new(OwnFlux(0, projection).Stack(OwnFlux(1, projection)).Stack(OwnFlux(2, projection)));
    }

    public override double Stiffness => (Degree + 1) * (Degree + 2) / 2.0 * (Degree + 1.2) / (1.8 * Degree + 1.2);

    public override ILaneMap Interpolation { get; }

    public override ILaneMap Projection { get; }

    public override ILaneMap ModalScaling(Func<int, double> factor) => new LaneMatrix(
        Element.FromModes * Matrix<double>.Build.Diagonal(Nodes, Nodes, mode => factor(triangle.DegreeOfMode(mode))) * Element.ToModes);

    public override ILaneMap Gradient(int degree)
    {
        ReferenceElement from = ReferenceElement.Of(Shape, degree);
        return images is null || degree < LeastMirrored ? base.Gradient(degree) : new MirroredMatrix(Derivatives(from), PairImages(images), NodeImages(from));
    }

    static int[] NodeImages(ReferenceElement element) => MirroredMatrix.Images(element.Nodes)!;

    /// <summary>For a block of r components and then one of s components.</summary>
    static int[] PairImages(int[] images) => [.. images.Select(p => images.Length + p), .. images];

    static Matrix<double> Mass(ReferenceElement element) => element.ToModes.TransposeThisAndMultiply(element.ToModes);

    static Cubature RuleOf(ReferenceElement element, Integration integration) => integration == Integration.QuadratureFree
        ? new(element.Nodes, [.. Mass(element).RowSums()])
        : Cubature.Of(Shape.Triangle, 2 * element.Degree);

    /// <summary>Picks a face's nodes out of the element's.</summary>
    Matrix<double> OnFace(int face) => Matrix<double>.Build.Dense(Degree + 1, Nodes, (j, node) => Element.FaceNodes[face][j] == node ? 1 : 0);

    /// <summary>The normal component, at a face's points, of the projected flux.</summary>
    Matrix<double> OwnFlux(int face, Matrix<double> projection)
    {
        ReferencePoint from = Shape.Corner(face), to = Shape.Corner(face + 1);
        Matrix<double> trace = Element.Line.Interpolation(FaceRule.Points) * OnFace(face) * projection;
        return (trace * ((to.S - from.S) / 2)).Append(trace * ((from.R - to.R) / 2));
    }
}
