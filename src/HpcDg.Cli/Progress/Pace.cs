namespace HpcDg.Cli.Progress;

/// <summary>How far a run has come in simulated time, and how long the rest will take at the speed so far.</summary>
/// <param name="resumed">The simulated time at which this process began to step.</param>
internal sealed class Pace(double start, double resumed, double end, TimeProvider clock)
{
    readonly long began = clock.GetTimestamp();

    public TimeSpan Elapsed => clock.GetElapsedTime(began);

    public double Fraction(double time) => time < end ? Math.Max((time - start) / (end - start), 0) : 1;

    public string Describe(double time, long steps)
    {
        string outlook = time >= end ? $", took {Duration(Elapsed.TotalSeconds)}"
            : time > resumed ? $", {Duration(Elapsed.TotalSeconds * (end - time) / (time - resumed))} left"
            : "";
        return $"{Percent(time),3}%  t = {Simulated(time)} of {Simulated(end)}, step {steps}{outlook}";
    }

    /// <summary>Rounded down, so that 100 means finished, but not by the rounding error of a time that is meant to be round.</summary>
    public int Percent(double time) => (int)(100 * Fraction(time) + 1e-9);

    static string Simulated(double time) => Math.Abs(time) is >= 1e5 and < 1e12 ? $"{time:F0}" : $"{time:G6}";

    static string Duration(double seconds) => Math.Round(seconds) switch
    {
        < 60 and var s => $"{s} s",
        < 3600 and var s => $"{(int)s / 60} min {s % 60} s",
        < 2 * 86400 and var s => $"{(int)s / 3600} h {(int)s % 3600 / 60} min",
        var s => $"{s / 86400:G3} days",
    };
}
