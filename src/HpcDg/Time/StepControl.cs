namespace HpcDg.Time;

/// <summary>How the step is chosen. Nothing here depends on the end of the run, which a restart may move.</summary>
/// <param name="Fixed">The user's step, which overrides the rest.</param>
/// <param name="Cfl">The share of the stable step to take.</param>
/// <param name="IsForced">Whether sources change with time, on a scale that the state does not show.</param>
/// <param name="LooksAhead">Whether the rates can change with time alone, as those of a given velocity can.</param>
/// <param name="IsGradual">Whether the rates can rise from nothing within a step, as those of nonlinear reactions can.</param>
internal sealed record StepControl(
    double? Fixed = null, double Cfl = StepControl.DefaultCfl, bool IsForced = false, bool LooksAhead = false, bool IsGradual = false)
{
    public const double DefaultCfl = 0.9;
}
