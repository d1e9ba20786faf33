using HpcDg.Cases;

namespace HpcDg.Cli.Progress;

/// <summary>Shows a run's notes and progress. Disposing of it leaves the cursor on a fresh line.</summary>
internal interface IProgressDisplay : IRunObserver, IDisposable
{
    /// <summary>A bar if standard error is a terminal, and plain lines if not.</summary>
    static IProgressDisplay On(TextWriter errors) =>
        errors != TextWriter.Null && TerminalColumns() is { } columns
            ? new ProgressBar(errors, columns > 0 ? columns : 80, TimeProvider.System)
            : new ProgressLog(errors, TimeProvider.System);

    /// <summary>A launcher hides the terminal behind pipes, so scripts/hpcdg passes its width in HPCDG_COLUMNS. Zero if unknown.</summary>
    private static int? TerminalColumns() =>
        Environment.GetEnvironmentVariable("TERM") == "dumb" ? null
        : int.TryParse(Environment.GetEnvironmentVariable("HPCDG_COLUMNS"), out int columns) ? columns
        : Console.IsErrorRedirected ? null
        : Console.WindowWidth;
}
