using Spectre.Console;
using Spectre.Console.Rendering;

namespace HpcDg.Cli.Progress;

/// <summary>
/// Progress for a terminal: one line, redrawn in place. Spectre's live display is not used, because it takes a thread from the ranks
/// and hides the cursor, which a killed process cannot show again.
/// </summary>
internal sealed class ProgressBar : IProgressDisplay
{
    const string ClearLine = "\r\e[K";

    // The text keeps this much room, so that the bar does not change its length as the numbers do.
    const int TextColumns = 62, ShortestBar = 8, LongestBar = 40;

    static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(200);

    readonly TextWriter errors;
    readonly TimeProvider clock;
    readonly StringWriter canvas = new();
    readonly IAnsiConsole painter;
    readonly int barColumns, textColumns;

    Pace? pace;
    TimeSpan due;
    (double Time, long Steps)? latest;

    public ProgressBar(TextWriter errors, int columns, TimeProvider clock)
    {
        (this.errors, this.clock) = (errors, clock);
        painter = AnsiConsole.Create(new() { Ansi = AnsiSupport.Yes, Out = new AnsiConsoleOutput(canvas) });
        painter.Profile.Width = columns;
        painter.Profile.Capabilities.Unicode = errors.Encoding.WebName == "utf-8";

        // A line that reached the last column would wrap, and could not be redrawn.
        barColumns = columns - TextColumns - 1 >= ShortestBar ? Math.Min(columns - TextColumns - 1, LongestBar) : 0;
        textColumns = columns - barColumns - 1;
    }

    public void Note(string text)
    {
        errors.WriteLine(latest is null ? text : ClearLine + text);
        Draw();
    }

    public void Start(string title, double start, double now, double end)
    {
        pace = new(start, now, end, clock);
        errors.WriteLine($"Running {title}");
    }

    public void Advance(double time, long steps)
    {
        latest = (time, steps);
        if (pace?.Elapsed >= due) Draw();
    }

    public void Dispose()
    {
        Draw();
        if (latest is not null) errors.WriteLine();
        canvas.Dispose();
    }

    void Draw()
    {
        if (pace is null || latest is not var (time, steps)) return;
        due = pace.Elapsed + Frame;
        canvas.GetStringBuilder().Clear();
        if (barColumns > 0)
        {
            var task = new ProgressTask(id: 0, "run", maxValue: 1) { Value = pace.Fraction(time) };
            painter.Write(new ProgressBarColumn { Width = barColumns }.Render(RenderOptions.Create(painter), task, Frame));
        }
        string text = $" {pace.Describe(time, steps)}";
        errors.Write($"{ClearLine}{canvas}{text[..Math.Min(text.Length, textColumns)]}");
    }
}
