using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>
/// One element's part in a face: the share of the jump that it lifts, which is also its weight in the flux, and its penalty. Both sides
/// work it out from the same two published conductances, so they agree across ranks and periodic sides.
/// </summary>
internal readonly record struct FaceSplit(Lanes Weight, Lanes Penalty)
{
    /// <summary>The conductance of a boundary with a given value. One with a given flux has none.</summary>
    public const double Infinite = 1e150;

    /// <summary>A one-sided flux comes from the poorer conductor if the two differ by more than this, which no grid makes a tie.</summary>
    const double Contrast = 2.345;

    /// <summary>The conductance to publish. Its sign is the switch: positive on faces that look along a direction that no grid has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Signed(Lanes conductance, in Normal normal) => Vector512.CopySign(conductance, normal.Across(All(0.8309), All(0.5564)));

    /// <summary>The weights that need the least penalty, which is then the harmonic mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FaceSplit Averaged(Lanes own, Lanes other)
    {
        Lanes weight = Abs(other) / Max(Abs(own) + Abs(other), All(1e-300));
        return new(weight, weight * weight * Abs(own));
    }

    /// <summary>The flux from one side and the value from the other, with a <paramref name="share"/> of the averaged penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FaceSplit OneSided(Lanes own, Lanes other, double share)
    {
        Lanes lead = Max(other, -Contrast * other) - Max(own, -Contrast * own);
        return new(IfPositive(lead, Lanes.One, IfPositive(-lead, Lanes.Zero, All(0.5))), share * Averaged(own, other).Penalty);
    }
}
