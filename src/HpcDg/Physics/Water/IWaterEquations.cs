namespace HpcDg.Physics.Water;

/// <summary>
/// Shallow water at a point, for the elevation eta and the discharge m = H u over a bed at the given depth:
/// eta_t + div m = 0 and m_t + div(m u) + g H grad eta = forces. With the pressure in this form, still water has no term to cancel.
/// </summary>
internal interface IWaterEquations
{
    /// <summary>Whether the flow carries its own momentum: the term div(m u).</summary>
    static abstract bool Advects { get; }

    double Gravity { get; }

    /// <summary>H, the height of the water that moves.</summary>
    Lanes Column(Lanes eta, Lanes depth);

    /// <summary>The velocity that a simple wave adds when it raises the surface from one level to another.</summary>
    Lanes WaveVelocity(Lanes from, Lanes to, Lanes depth);

    /// <summary>The level that a simple wave reaches when it adds a velocity: the inverse of <see cref="WaveVelocity"/>.</summary>
    Lanes WaveLevel(Lanes from, Lanes velocity, Lanes depth);
}
