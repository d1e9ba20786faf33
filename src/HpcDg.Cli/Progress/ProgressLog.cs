namespace HpcDg.Cli.Progress;

/// <summary>Progress for a log file: a line at each tenth of the run, and after a minute without one.</summary>
internal sealed class ProgressLog(TextWriter errors, TimeProvider clock) : IProgressDisplay
{
    static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    Pace? pace;
    int tenthsShown;
    TimeSpan due;

    public void Note(string text) => errors.WriteLine(text);

    public void Start(string title, double start, double now, double end)
    {
        pace = new(start, now, end, clock);
        (tenthsShown, due) = (pace.Percent(now) / 10, LongestSilence);
        errors.WriteLine($"Running {title}");
    }

    public void Advance(double time, long steps)
    {
        if (pace is null || (pace.Percent(time) / 10 == tenthsShown && pace.Elapsed < due)) return;
        (tenthsShown, due) = (pace.Percent(time) / 10, pace.Elapsed + LongestSilence);
        errors.WriteLine(pace.Describe(time, steps));
    }

    public void Dispose() => errors.Flush();
}
