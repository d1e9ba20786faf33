using System.Diagnostics;
using HpcDg.Cases.Advice;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Output.Previews;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases.Running;

/// <summary>Joins a simulation to its folder: takes up the checkpoint, and writes results and the summary. Every method is collective.</summary>
internal sealed class Recorder : IDisposable
{
    readonly Simulation simulation;
    readonly RunFolder folder;
    readonly RunTimes times;
    readonly Chronicle? chronicle;

    /// <summary>Once this stands, the folder has been cleared, or trimmed to the restart.</summary>
    public Recorder(Simulation simulation, RunFolder folder, RunRequest request, RunTimes times)
    {
        (this.simulation, this.folder, this.times) = (simulation, folder, times);
        Ledger = new(simulation.Equations, isBox: Settings.Mesh.Box is not null && Stepper.Strang is not null);
        if (folder.Resumed is { } clock) Resume(clock);
        simulation.Analyses?.Begin(Stepper.Time, folder.Resumed);
        Review = new(simulation);
        folder.Begin();
        chronicle = request.Reporter is null ? null : new(simulation, Ledger, request, folder.IsNew);
    }

    public Ledger Ledger { get; }

    public Review Review { get; }

    /// <summary>Whether the results begin with this run.</summary>
    public bool IsNew => folder.IsNew;

    Case Settings => simulation.Settings;

    Stepper Stepper => simulation.Stepper;

    public void Write(bool stations, bool fields, bool checkpoint)
    {
        if (!(stations || fields || checkpoint || chronicle is { IsDue: true })) return;
        times.Writing.Start();
        if (stations || fields) RefreshView();
        if (stations) folder.WriteStations(Stepper.Time);
        if (fields) folder.WriteFields(Stepper.Time);
        if (checkpoint) WriteCheckpoint();
        chronicle?.Follow(fields);
        times.Writing.Stop();
    }

    public RunSummary Finish()
    {
        Write(stations: true, fields: true, checkpoint: true);
        times.Writing.Start();
        Findings? findings = simulation.Analyses?.Report(folder, Stepper.Time);
        simulation.Adapter?.Conclude(folder);
        chronicle?.End(early: null);
        times.Writing.Stop();
        return Publish(Measured("finished") with { Findings = findings });
    }

    /// <summary>Writes no row and no fields, which an unbroken run would not have. Short of its answer, a steady run has no state to keep.</summary>
    public RunSummary Stop(StopCause cause)
    {
        bool hasState = !Settings.Time.IsSteady;
        Write(stations: false, fields: false, checkpoint: hasState);
        if (hasState) RefreshView();
        if (hasState) chronicle?.End(Occasion.Stop);
        return Publish((hasState ? Measured("stopped") : Summary("stopped")) with { StoppedBy = cause });
    }

    /// <summary>Returns the error to throw.</summary>
    public RunFailedException Fail(RunFailedException failure)
    {
        try
        {
            if (simulation.Chemistry.FailedBox is { } box)
                failure = new($"{failure.Message}\nThis case of one box reproduces it: {folder.WriteText(FailedBox.FileName, box)}");
            chronicle?.End(Occasion.Failure);
            Publish(Summary("failed") with { Error = failure.Message });
        }
        catch (RunFailedException)
        {
            // The disk may be the very cause, and the first message is the one that says so.
        }
        return failure;
    }

    public void Dispose() => chronicle?.Dispose();

    void RefreshView()
    {
        if (Stepper.Steps > 0) simulation.Method.RefreshView(Stepper.Time);
    }

    void WriteCheckpoint()
    {
        long began = Stopwatch.GetTimestamp();
        Dictionary<string, double> carried = [];
        Stepper.Save(carried);
        Ledger.Save(carried);
        simulation.Analyses?.Save(carried);
        simulation.Adapter?.Save(carried);
        folder.WriteCheckpoint(new(Stepper.Time, Stepper.Steps, carried), Settings.Checkpoint.Keep);
        if (Stopwatch.GetElapsedTime(began) is var taken && taken > times.LongestCheckpoint) times.LongestCheckpoint = taken;
    }

    void Resume(RunClock clock)
    {
        (bool isSteady, bool wasSteady) = (Settings.Time.IsSteady, SteadyStepper.Left(clock.Carried));
        if (isSteady && !wasSteady && !folder.IsNew)
        {
            throw new InputException(
                new SourceLine(Settings.File), "a steady state cannot be added to results in time. Restart from the checkpoint's file into another --out.");
        }
        if (!isSteady && (clock.Time > Settings.Time.End || clock.Time < Settings.Time.Start))
        {
            throw new InputException(
                new SourceLine(Settings.File),
                $"the checkpoint is at t = {clock.Time}, outside time.start = {Settings.Time.Start} to time.end = {Settings.Time.End}.");
        }
        Stepper.Resume(clock.Time, clock.Steps, clock.Carried);
        if (isSteady ? !folder.IsNew : !wasSteady) Ledger.Restore(clock.Carried);
        if (Strang.Lags(clock.Time, clock.Carried) && (Stepper.Strang is null || clock.Time == Settings.Time.End)) simulation.CatchUp(clock);
    }

    RunSummary Measured(string status)
    {
        (string, FieldStatistics)[] fields = [.. simulation.Solution.Fields.Zip(simulation.Statistics())];
        return Summary(status) with { Fields = fields, Budgets = Ledger.Budgets(), Warnings = Review.Warnings(fields) };
    }

    RunSummary Summary(string status)
    {
        using var process = Process.GetCurrentProcess();
        return new(status, Settings.Title, Stepper.Time, Stepper.Steps, simulation.Solution.Mesh.GlobalCount, simulation.Space.GlobalNodes,
            times.Of(simulation), simulation.Space.Ranks.GatherAll(process.PeakWorkingSet64))
        {
            Loads = RankLoad.OfAllRanks(simulation.Solution.Mesh, times.Stepping, simulation.Space.Ranks),
            Solver = Stepper.Solves || Stepper.Statistics.Solves > 0 ? Stepper.Statistics : null,
            Adapt = simulation.Adapter?.Report(simulation) ?? (simulation.Method.ShareOfUnknowns is { } share ? new() { ["dof_fraction"] = share } : null),
        };
    }

    RunSummary Publish(RunSummary summary)
    {
        folder.WriteSummary(summary.ToJson());
        chronicle?.Report();
        return summary;
    }
}
