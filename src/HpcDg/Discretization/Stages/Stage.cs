namespace HpcDg.Discretization.Stages;

/// <summary>
/// One stage of a two-register Runge-Kutta method. With R the rate of change at <paramref name="Time"/> and K the second register,
/// the state changes by d = FromMemory K + FromRate R, and K becomes d, or K + d if it <paramref name="Accumulates"/>.
/// </summary>
/// <param name="Weight">The time for which this stage's fluxes count over the whole step.</param>
/// <param name="IsFirst">K holds nothing yet.</param>
/// <param name="IsLast">K is not needed again.</param>
internal readonly record struct Stage(double Time, double FromMemory, double FromRate, bool Accumulates, double Weight, bool IsFirst, bool IsLast);
