using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Water;

/// <summary>Giraldo and Warburton (2008), eq. 1 to 3.</summary>
internal readonly struct NonlinearWater(double gravity) : IWaterEquations
{
    public static bool Advects => true;

    public double Gravity => gravity;

    public Lanes Column(Lanes eta, Lanes depth) => depth + eta;

    // The difference of 2 sqrt(g h), written so that a small wave on deep water loses no digits. Both levels may be dry.
    public Lanes WaveVelocity(Lanes from, Lanes to, Lanes depth) =>
        2 * gravity * (to - from) / Max(All(double.Epsilon), Sqrt(gravity * (depth + to)) + Sqrt(gravity * (depth + from)));

    public Lanes WaveLevel(Lanes from, Lanes velocity, Lanes depth) =>
        from + velocity * (Sqrt(gravity * (depth + from)) + 0.25 * velocity) / gravity;
}
