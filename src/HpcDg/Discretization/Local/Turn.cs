using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>One sweep of a long step.</summary>
/// <param name="Longest">The greatest share of an element that moves.</param>
/// <param name="LongestBeginning">The same of those that begin a step with it; zero if none does.</param>
/// <param name="Weight">The stage's share of a step.</param>
internal readonly record struct Turn(double Longest, double LongestBeginning, double Weight, bool IsEuler, bool IsLast)
{
    /// <summary>A mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Moves(Lanes share) => Vector512.LessThanOrEqual(share, All(Longest));

    /// <summary>A mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Begins(Lanes share) => Vector512.LessThanOrEqual(share, All(LongestBeginning));
}
