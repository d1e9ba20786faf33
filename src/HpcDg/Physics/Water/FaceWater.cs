using System.Runtime.CompilerServices;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>The unit normal of a face, pointing out of the element.</summary>
internal readonly record struct Normal(Lanes X, Lanes Y)
{
    /// <summary>The component along the normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Across(Lanes x, Lanes y) => Fma(X, x, Y * y);

    /// <summary>The component along the face, anticlockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Along(Lanes x, Lanes y) => X * y - Y * x;
}

/// <summary>The water on one side of a face, with its velocity across and along the face.</summary>
internal readonly record struct FaceWater(Lanes Eta, Lanes Depth, Lanes Across, Lanes Along);

/// <summary>What leaves through a face: water, and momentum across and along it. The pressure of the water inside is left out.</summary>
internal readonly record struct FaceFlux(Lanes Mass, Lanes Across, Lanes Along);
