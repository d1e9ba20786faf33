using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>Small waves on still water: Giraldo and Warburton (2008), eq. 4 and 5, over any bed.</summary>
internal readonly struct LinearWater(double gravity) : IWaterEquations
{
    public static bool Advects => false;

    public double Gravity => gravity;

    public Lanes Column(Lanes eta, Lanes depth) => depth;

    public Lanes WaveVelocity(Lanes from, Lanes to, Lanes depth) => (to - from) * Sqrt(All(gravity) / depth);

    public Lanes WaveLevel(Lanes from, Lanes velocity, Lanes depth) => from + velocity * Sqrt(depth / gravity);
}
