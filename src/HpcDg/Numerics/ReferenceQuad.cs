namespace HpcDg.Numerics;

/// <summary>Products of Legendre polynomials, with Gauss-Lobatto nodes; r runs fastest.</summary>
internal sealed class ReferenceQuad(int degree)
    : ReferenceElement(Shape.Quad, degree, Cubature.Product(LineRule.Lobatto(degree + 1), LineRule.Lobatto(degree + 1)).Points)
{
    protected override (double Value, double R, double S) Mode(int mode, ReferencePoint at)
    {
        (int j, int i) = Math.DivRem(mode, Degree + 1);
        double f = Jacobi.Value(i, 0, 0, at.R), g = Jacobi.Value(j, 0, 0, at.S);
        return (f * g, Jacobi.Slope(i, 0, 0, at.R) * g, f * Jacobi.Slope(j, 0, 0, at.S));
    }
}
