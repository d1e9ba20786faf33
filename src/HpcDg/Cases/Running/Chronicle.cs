using HpcDg.Discretization;
using HpcDg.Output.Analysis;
using HpcDg.Output.Previews;
using HpcDg.Parallel;

namespace HpcDg.Cases.Running;

/// <summary>Follows a run for its report. It only reads the state, so the results are the same without it. Every method is collective.</summary>
internal sealed class Chronicle : IDisposable
{
    readonly Simulation simulation;
    readonly Filming? filming;
    readonly History history;
    readonly PreviewWriter? writer;
    readonly Action<string?> report;
    double lastLook = double.NegativeInfinity;

    /// <param name="isNew">Whether the results begin with this run.</param>
    public Chronicle(Simulation simulation, Ledger ledger, RunRequest request, bool isNew)
    {
        ReportSettings settings = simulation.Settings.Report!;
        (this.simulation, history, filming) = (simulation, new(simulation, ledger), settings.Outline.Dimension > 0 ? new(simulation) : null);
        report = fault => request.Reporter!(settings, fault);
        if (!simulation.Space.Ranks.IsRoot) return;
        writer = new(new(request.Folder), history.Columns);
        writer.Begin(settings.Outline, settings.Observations, isNew ? double.NegativeInfinity : Time);
    }

    /// <summary>Whether it wants a row of history now, though nothing else is written.</summary>
    public bool IsDue => history.IsDue;

    double Time => simulation.Stepper.Time;

    /// <param name="hasFields">Whether this is one of the times of the fields, and the view is up to date.</param>
    public void Follow(bool hasFields)
    {
        if (Time <= lastLook || !(hasFields || IsDue)) return;
        bool isEnd = double.IsInfinity(lastLook) || Time >= simulation.Settings.Time.End;
        Frame? frame = hasFields && filming?.Judge(Time) is { } occasion ? Film(occasion) : null;
        lastLook = Time;
        if ((frame is not null || isEnd || IsDue) && history.Row(frame, isEnd) is var row) writer?.Add(Time, row);
    }

    /// <summary>Keeps the last state of a run that has not finished, or the analyses of one that has.</summary>
    public void End(Occasion? early)
    {
        if (early is { } occasion) Film(occasion, occasion == Occasion.Failure ? simulation.Solution : null);
        foreach (NodalRecord record in early is null ? simulation.Analyses?.Records ?? [] : [])
            Film(record is HighWater ? Occasion.Highest : Occasion.Harmonics, record);
    }

    /// <summary>Has the root write the report, once the summary is there.</summary>
    public void Report() => simulation.Space.Ranks.Together(() =>
    {
        if (writer is not null) report(writer.Fault);
    });

    public void Dispose() => writer?.Dispose();

    Frame? Film(Occasion occasion, IView? other = null)
    {
        if (filming is null) return null;
        (FrameName name, Surface surface, Frame frame) = filming.Take(occasion, other);
        writer?.Add(name, surface, frame);
        Litter.ClearAfter(frame);
        return frame;
    }
}
