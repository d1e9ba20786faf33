namespace HpcDg.Numerics;

/// <summary>Legendre polynomials, with Gauss-Lobatto nodes.</summary>
internal sealed class ReferenceInterval(int degree) : ReferenceElement(Shape.Interval, degree, Cubature.Along(LineRule.Lobatto(degree + 1)).Points)
{
    protected override (double Value, double R, double S) Mode(int mode, ReferencePoint at) =>
        (Jacobi.Value(mode, 0, 0, at.R), Jacobi.Slope(mode, 0, 0, at.R), 0);
}
