namespace HpcDg.Discretization.Local;

/// <summary>A convex mix of Euler steps in the form that local steps take: its first stage, and then others at the end of the step.</summary>
/// <param name="Halves">Whether the first stage goes half of the way, and is taken twice.</param>
internal sealed record LocalScheme(bool Halves, (double FromMemory, double FromRate, double Weight)[] Stages)
{
    public static LocalScheme Heun { get; } = new(Halves: false, [(0, 1, 0.5), (-0.5, 0.5, 0.5)]);

    /// <summary>SSPRK(3,2).</summary>
    public static LocalScheme Halved { get; } = new(Halves: true, [(0, 0.5, 1.0 / 3), (-1.0 / 3, 1.0 / 3, 1.0 / 3)]);

    /// <summary>
    /// Heun's stages and a third, which makes waves of any degree stable: with m the mean of the start and the first stage, it gives
    /// 2/3 m + 1/3 (q + dt R). That has the stability region of SSPRK3.
    /// </summary>
    public static LocalScheme Extended { get; } = new(Halves: false, [(0, 1, 0.5), (-0.5, 0.5, 1.0 / 6), (-2.0 / 3, 1.0 / 3, 1.0 / 3)]);
}
