using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Tests.Numerics;

public class ReferenceElementTests
{
    static IEnumerable<ReferenceElement> All =>
        from shape in (Shape[])[Shape.Triangle, Shape.Quad, Shape.Interval]
        from degree in (int[])[0, 1, 2, 3, 4, 7, 10, 15]
        select ReferenceElement.Of(shape, degree);

    [Fact]
    public void A_polynomial_and_its_derivatives_are_found_exactly_between_the_nodes() => Assert.All(All, element =>
    {
        int n = element.Degree;
        double tilt = element.Shape == Shape.Interval ? 0 : -0.4;
        double Plane(ReferencePoint p) => 0.1 + 0.5 * p.R + tilt * p.S;
        ReferencePoint[] points = [new(-1, 1), new(0.3, -0.7), new(-0.99, 0.98), new(0, 0)];
        Vector<double> nodal = CreateVector.Dense([.. element.Nodes.Select(p => Math.Pow(Plane(p), n))]);
        Vector<double> value = element.Interpolation(points) * nodal, r = element.DerivativeR(points) * nodal, s = element.DerivativeS(points) * nodal;
        foreach ((int k, ReferencePoint point) in points.Index())
        {
            double slope = n * Math.Pow(Plane(point), n - 1);
            Assert.Equal(Math.Pow(Plane(point), n), value[k], 1e-13);
            Assert.Equal(0.5 * slope, r[k], 1e-11);
            Assert.Equal(tilt * slope, s[k], 1e-11);
        }
    });

    [Fact]
    public void The_modes_are_orthonormal() => Assert.All(All, element =>
    {
        var rule = Cubature.Of(element.Shape, 2 * element.Degree);
        Matrix<double> modes = element.Interpolation(rule.Points) * element.FromModes;
        Matrix<double> products = modes.TransposeThisAndMultiply(CreateMatrix.DiagonalOfDiagonalArray(rule.Weights) * modes);
        Assert.InRange((products - CreateMatrix.DenseIdentity<double>(element.Nodes.Length)).InfinityNorm(), 0, 1e-11);
    });

    [Fact]
    public void The_nodes_of_every_face_are_its_Lobatto_points() => Assert.All(All.Where(element => element.Degree > 0), element =>
    {
        for (int face = 0; face < element.Shape.Corners; face++)
        {
            foreach ((int node, double along) in element.FaceNodes[face].Zip(LineRule.Lobatto(element.Degree + 1).Points))
            {
                Assert.Equal(element.Shape.OnFace(face, along).R, element.Nodes[node].R, 1e-14);
                Assert.Equal(element.Shape.OnFace(face, along).S, element.Nodes[node].S, 1e-14);
            }
        }
    });
}
