using System.Runtime.CompilerServices;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>The symmetric matrix at a point that turns the reference derivatives of a field into its contravariant gradient.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct MetricTensor(in Metric m)
{
    readonly Lanes rr = m.R(m.Rx, m.Ry) * m.InverseJacobian, rs = m.R(m.Sx, m.Sy) * m.InverseJacobian, ss = m.S(m.Sx, m.Sy) * m.InverseJacobian;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes R(Lanes r, Lanes s) => Fma(rr, r, rs * s);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes S(Lanes r, Lanes s) => Fma(rs, r, ss * s);

    /// <summary>The flux along one reference normal that a unit derivative along another causes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Between(ReferencePoint a, ReferencePoint b) => a.R * b.R * rr + (a.R * b.S + a.S * b.R) * rs + a.S * b.S * ss;
}
