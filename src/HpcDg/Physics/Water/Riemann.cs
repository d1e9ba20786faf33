using System.Runtime.CompilerServices;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

internal enum RiemannSolver
{
    Hllc,
    Rusanov,
}

/// <summary>What sets one approximate Riemann solver of the HLL family apart.</summary>
internal interface IRiemannSolver
{
    /// <summary>Whether the velocity along a face travels with the water, instead of being mixed by the gravity waves.</summary>
    static abstract bool KeepsShear { get; }

    /// <summary>Whether both waves are taken to be as fast as the faster.</summary>
    static abstract bool IsSymmetric { get; }
}

/// <summary>Toro, Spruce and Speares (1994), with the shear wave upwinded by the mass flux.</summary>
internal readonly struct Hllc : IRiemannSolver
{
    public static bool KeepsShear => true;

    public static bool IsSymmetric => false;
}

/// <summary>Giraldo and Warburton (2008), eq. 13.</summary>
internal readonly struct Rusanov : IRiemannSolver
{
    public static bool KeepsShear => false;

    public static bool IsSymmetric => true;
}

internal static class Riemann
{
    /// <summary>Stands in for the width of the fan where both sides are dry.</summary>
    const double Still = 1e-100;

    /// <param name="isPlain">Whether both sides are known to be wet, on one bed. That drops guards, and changes no bit.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in FaceWater outer, bool isPlain = false)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        // Where the bed steps, only the water above the step meets (hydrostatic reconstruction, Audusse et al. 2004).
        Lanes depth = isPlain ? inner.Depth : Min(inner.Depth, outer.Depth), etaL = inner.Eta, etaR = outer.Eta;
        if (TWater.Advects && !isPlain) (etaL, etaR) = (Max(-depth, etaL), Max(-depth, etaR));
        Lanes hL = water.Column(etaL, depth), hR = water.Column(etaR, depth), rise = etaR - etaL;
        Lanes mL = hL * inner.Across, mR = hR * outer.Across;

        Lanes celerity = Sqrt(water.Gravity * Max(hL, hR)), inward = celerity, outward = celerity;
        if (TWater.Advects)
        {
            inward = Max(Lanes.Zero, celerity - Min(inner.Across, outer.Across));
            outward = Max(Lanes.Zero, celerity + Max(inner.Across, outer.Across));
        }
        if (TSolver.IsSymmetric) inward = outward = Max(inward, outward);
        Lanes shareR = TSolver.IsSymmetric || !TWater.Advects ? All(0.5) : inward / (isPlain ? inward + outward : Max(All(Still), inward + outward));
        var fan = new Fan(shareR, outward);

        Lanes mass = fan.Blend(mL, mR, rise), pressure = 0.5 * water.Gravity * (hL + hR) * rise;
        Lanes across = TWater.Advects
            ? fan.Blend(mL * inner.Across, Fma(mR, outer.Across, pressure), mR - mL)
            : fan.Blend(Lanes.Zero, pressure, mR - mL);
        Lanes along = (TSolver.KeepsShear, TWater.Advects) switch
        {
            (true, true) => mass * IfPositive(mass, inner.Along, outer.Along),
            (true, false) => Lanes.Zero,
            (false, true) => fan.Blend(mL * inner.Along, mR * outer.Along, hR * outer.Along - hL * inner.Along),
            (false, false) => fan.Blend(Lanes.Zero, Lanes.Zero, hR * outer.Along - hL * inner.Along),
        };
        return new(mass, across, along);
    }

    /// <summary>The HLL average (Harten, Lax and van Leer 1983), written so that equal states give their own flux exactly.</summary>
    readonly struct Fan(Lanes shareR, Lanes outward)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Blend(Lanes fluxL, Lanes fluxR, Lanes jump) => Fma(shareR, fluxR - fluxL - outward * jump, fluxL);
    }
}
