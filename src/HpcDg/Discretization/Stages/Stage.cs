namespace HpcDg.Discretization.Stages;

/// <summary>
/// One stage of a low-storage Runge-Kutta method. With R the rate of change at <paramref name="Time"/> and q0 an earlier state,
/// q becomes q + FromMemory (q - q0) + FromRate R.
/// </summary>
/// <param name="KeepsMemory">Whether the next stage has the same q0. If not, its q0 is this stage's q.</param>
/// <param name="Weight">The time for which this stage's fluxes count over the whole step.</param>
internal readonly record struct Stage(double Time, double FromMemory, double FromRate, bool KeepsMemory, double Weight, bool IsLast)
{
    /// <summary>Whether it also measures the rates that set the next step.</summary>
    public bool Measures { get; init; } = IsLast;
}
