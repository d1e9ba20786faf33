using System.Text.RegularExpressions;
using HpcDg.Cli.Progress;

namespace HpcDg.Tests.Cli;

public sealed partial class ProgressTests : IDisposable
{
    readonly StringWriter errors = new();
    readonly ManualClock clock = new();

    string[] Lines => errors.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public void Dispose() => errors.Dispose();

    [Fact]
    public void A_log_has_a_line_at_each_tenth_with_the_time_left()
    {
        Run(new ProgressLog(errors, clock), firstStep: 0, secondsPerStep: 0.1);
        Assert.Equal(11, Lines.Length);
        Assert.Equal("Running [bold]Bay", Lines[0]);
        Assert.Equal(" 10%  t = 200 of 2000, step 100, 1 min 30 s left", Lines[1]);
        Assert.Equal("100%  t = 2000 of 2000, step 1000, took 1 min 40 s", Lines[^1]);
    }

    [Fact]
    public void A_slow_restart_logs_each_minute_and_goes_by_its_own_speed()
    {
        Run(new ProgressLog(errors, clock), firstStep: 500, secondsPerStep: 12);
        Assert.Equal(1 + 100, Lines.Length);
        Assert.Equal(" 50%  t = 1010 of 2000, step 505, 1 h 39 min left", Lines[1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    [InlineData(80)]
    [InlineData(200)]
    public void A_bar_stays_on_one_line_and_never_hides_the_cursor(int columns)
    {
        Run(new ProgressBar(errors, columns, clock), firstStep: 0, secondsPerStep: 0.002);
        Assert.Equal(2, Lines.Length);
        Assert.Equal("Running [bold]Bay", Lines[0]);
        string[] frames = Lines[1].Split('\r')[1..];
        Assert.InRange(frames.Length, 10, 12);
        Assert.All(frames, frame => Assert.True(Colours().Replace(frame, "").Length < columns, frame));
        Assert.DoesNotContain("\e[?25l", errors.ToString(), StringComparison.Ordinal);
        if (columns >= 80) Assert.EndsWith("100%  t = 2000 of 2000, step 1000, took 2 s", frames[^1]);
    }

    [Fact]
    public void A_step_that_prints_nothing_allocates_nothing()
    {
        foreach (IProgressDisplay display in new IProgressDisplay[] { new ProgressLog(errors, clock), new ProgressBar(errors, 80, clock) })
        {
            display.Start("Bay", 0, 0, 2000);
            display.Advance(1, 1);
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int step = 2; step < 100; step++) display.Advance(step, step);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    void Run(IProgressDisplay display, int firstStep, double secondsPerStep)
    {
        using (display)
        {
            display.Start("[bold]Bay", start: 0, now: 2 * firstStep, end: 2000);
            for (int step = firstStep + 1; step <= 1000; step++)
            {
                clock.Now += TimeSpan.FromSeconds(secondsPerStep);
                display.Advance(2 * step, step);
            }
        }
    }

    [GeneratedRegex(@"\e\[[\d;]*[mK]")]
    private static partial Regex Colours();

    sealed class ManualClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
