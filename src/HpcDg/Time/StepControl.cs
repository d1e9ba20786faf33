namespace HpcDg.Time;

/// <summary>How the step is chosen.</summary>
/// <param name="Fixed">The user's step, which overrides the rest.</param>
/// <param name="Cfl">The share of the stable step to take.</param>
/// <param name="Longest">A limit for forcing whose time scale the state does not show.</param>
/// <param name="LooksAhead">Whether the rates can change with time alone, as those of a given velocity can.</param>
internal sealed record StepControl(double? Fixed = null, double Cfl = StepControl.DefaultCfl, double Longest = double.PositiveInfinity, bool LooksAhead = false)
{
    public const double DefaultCfl = 0.9;
}
