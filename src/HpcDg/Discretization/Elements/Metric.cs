using System.Runtime.CompilerServices;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Elements;

/// <summary>The map from the reference element at one point: its Jacobian J, and J times the gradients of r and s.</summary>
internal readonly struct Metric
{
    public readonly Lanes Rx, Ry, Sx, Sy, Jacobian, InverseJacobian;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Metric(Lanes xr, Lanes yr, Lanes xs, Lanes ys)
    {
        (Rx, Ry, Sx, Sy) = (ys, -xs, -yr, xr);
        Jacobian = Fma(xr, ys, -(xs * yr));
        InverseJacobian = Lanes.One / Jacobian;
    }

    /// <summary>A vector's contravariant r component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes R(Lanes x, Lanes y) => Fma(Rx, x, Ry * y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes S(Lanes x, Lanes y) => Fma(Sx, x, Sy * y);

    /// <summary>J times the x derivative, from the reference derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes X(Lanes r, Lanes s) => Fma(Rx, r, Sx * s);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Y(Lanes r, Lanes s) => Fma(Ry, r, Sy * s);
}
