using System.Numerics;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>Vectors of the plane are complex numbers here, so that the turning by Coriolis and the slowing by drag are one product.</summary>
internal static class Plane
{
    public static double Dot(Complex a, Complex b) => a.Real * b.Real + a.Imaginary * b.Imaginary;

    public static double Cross(Complex a, Complex b) => a.Real * b.Imaginary - a.Imaginary * b.Real;

    /// <summary>A quarter turn anticlockwise.</summary>
    public static Complex Left(Complex a) => new(-a.Imaginary, a.Real);
}
