using System.Diagnostics;
using System.Text.Json;
using HpcDg.Discretization;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Takes a simulation from its start, or from a checkpoint, to its end, and writes the results on the way.</summary>
internal sealed class Runner
{
    readonly Simulation simulation;
    readonly RunFolder folder;
    readonly Ledger ledger;
    readonly Stopwatch stepping, writing;
    readonly Action<string> note;
    readonly TimeSpan setup;
    Stepper stepper;
    Findings? findings;

    Runner(Simulation simulation, RunFolder folder, Action<string> note, long began, Runner? unsplit)
    {
        if (folder.Resumed is null) simulation.Adapt(note);
        (this.simulation, this.folder, this.note, stepper) = (simulation, folder, note, simulation.Stepper);
        ledger = new(simulation.Equations, isBox: Settings.Mesh.Box is not null && stepper.Strang is not null);
        (stepping, writing) = (unsplit?.stepping ?? new(), unsplit?.writing ?? new());
        if (folder.Resumed is { } clock) Resume(clock);
        simulation.Analyses?.Begin(stepper.Time, folder.Resumed);
        folder.Begin();
        simulation.CountFrom(unsplit?.simulation.NodeStages ?? 0);
        setup = Stopwatch.GetElapsedTime(began) - stepping.Elapsed - writing.Elapsed;
    }

    Case Settings => simulation.Settings;

    /// <summary>Collective.</summary>
    public static RunSummary Run(Case settings, RunRequest request, Communicator ranks, IRunObserver observer)
    {
        long began = Stopwatch.GetTimestamp();
        (RunSummary? summary, Runner? unsplit) = Attempt(settings, request, ranks, observer, began, unsplit: null);
        if (summary is not null) return summary;

        // The chemistry is stiff. If that has shown only on the way, the rest of the run is a restart.
        if (unsplit is not null) request = request with { Restart = unsplit.stepper.Steps > 0 ? "latest" : null, Overwrite = true };
        return Attempt(settings.WithStrang(), request, ranks, observer, began, unsplit).Summary!;
    }

    /// <summary>Returns no summary if the chemistry has to be split, and a runner if the run had begun by then.</summary>
    static (RunSummary? Summary, Runner? Begun) Attempt(
        Case settings, RunRequest request, Communicator ranks, IRunObserver observer, long began, Runner? unsplit)
    {
        List<string> notes = [];
        using var simulation = Simulation.ToRun(settings, ranks, notes.Add);
        var stamp = new CaseStamp(settings.Text, settings.Identity) { Extends = settings.Data.Extends };
        using RunFolder folder = RunFolder.Open(
            request.Folder, request.Restart, request.Overwrite, stamp, () => simulation.Subject, ranks, notes.Add,
            simulation.Adapter is null ? null : simulation.Adopt);
        if (settings.Time.Splitting is null && (folder.Resumed is { } clock ? Strang.Left(clock.Carried) : simulation.StartsStiff)) return default;
        var runner = new Runner(simulation, folder, observer.Note, began, unsplit);

        // Held back until now, so that bad input gets its one message and no other.
        foreach (string note in unsplit is null ? notes.Concat(RunPlan.Warnings(simulation)) : []) observer.Note(note);
        try
        {
            if (unsplit is null) observer.Start(settings.Title, settings.Time.Start, runner.stepper.Time, settings.Time.End);
            if (settings.Time.IsSteady) runner.FindSteadyState(observer);
            else if (!runner.March(observer)) return (null, runner);
            runner.Write(stations: true, fields: true, checkpoint: true);
            runner.Analyse();
        }
        catch (RunFailedException failure)
        {
            throw runner.Report(failure);
        }
        return (runner.Finish(), runner);
    }

    /// <summary>Collective. Validates everything, and writes nothing.</summary>
    public static RunPlan Check(Case settings, Communicator ranks, IRunObserver observer)
    {
        List<string> notes = [];
        using var simulation = new Simulation(settings, ranks, notes.Add);
        if (simulation.StartsStiff) return Check(settings.WithStrang(), ranks, observer);
        foreach (string note in notes.Concat(RunPlan.Warnings(simulation))) observer.Note(note);
        return RunPlan.Of(simulation);
    }

    /// <summary>Returns false if it has stopped because the chemistry has turned stiff.</summary>
    bool March(IRunObserver observer)
    {
        (Schedule stations, Schedule fields, Schedule checkpoints) = (simulation.StationTimes, simulation.FieldTimes, simulation.CheckpointTimes);
        if (folder.IsNew) Write(stations: true, fields: true, checkpoint: false);

        while (stepper.Time < Settings.Time.End)
        {
            double target = simulation.NextOutput(stepper.Time), before = stepper.Time;
            stepping.Start();
            Adapt();
            bool advanced = simulation.TryAdvance(target);
            if (advanced) simulation.Analyses?.Sample(stepper.Time);
            stepping.Stop();
            if (!advanced)
            {
                observer.Note($"At t = {before:G6} the reactions turn stiff. The run goes on with time.splitting = \"strang\".");
                Write(stations: false, fields: false, checkpoint: stepper.Steps > 0);
                return false;
            }
            bool landed = stepper.Time == target;
            (bool hasRow, bool hasFields) = (landed && stations.FallsIn(before, target), landed && fields.FallsIn(before, target));
            if (hasRow || hasFields) ledger.Settle();
            Write(hasRow, hasFields, checkpoints.FallsIn(before, stepper.Time));
            observer.Advance(stepper.Time, stepper.Steps);
        }
        return true;
    }

    /// <summary>A folder that the run continues already holds the answer.</summary>
    void FindSteadyState(IRunObserver observer)
    {
        if (!folder.IsNew) return;
        stepping.Start();
        do stepper.Advance(stepper.Time);
        while (Adapt());
        stepping.Stop();
        ledger.Rebase();
        observer.Advance(stepper.Time, stepper.Steps);
    }

    bool Adapt()
    {
        if (!simulation.Adapt(note)) return false;
        stepper = simulation.Stepper;
        ledger.Follow(simulation.Equations);
        return true;
    }

    void Write(bool stations, bool fields, bool checkpoint)
    {
        if (!(stations || fields || checkpoint)) return;
        writing.Start();
        if ((stations || fields) && stepper.Steps > 0) simulation.Method.RefreshView(stepper.Time);
        if (stations) folder.WriteStations(stepper.Time);
        if (fields && Settings.Output.WritesFields) folder.WriteFields(stepper.Time);
        if (checkpoint) folder.WriteCheckpoint(Clock());
        writing.Stop();
    }

    void Analyse()
    {
        writing.Start();
        findings = simulation.Analyses?.Report(folder, stepper.Time, Settings.Output.WritesFields);
        simulation.Adapter?.Conclude(folder);
        writing.Stop();
    }

    RunClock Clock()
    {
        Dictionary<string, double> carried = [];
        stepper.Save(carried);
        ledger.Save(carried);
        simulation.Analyses?.Save(carried);
        simulation.Adapter?.Save(carried);
        return new(stepper.Time, stepper.Steps, carried);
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
        stepper.Resume(clock.Time, clock.Steps, clock.Carried);
        if (isSteady ? !folder.IsNew : !wasSteady) ledger.Restore(clock.Carried);
        if (Strang.Lags(clock.Time, clock.Carried) && (stepper.Strang is null || clock.Time == Settings.Time.End)) simulation.CatchUp(clock);
    }

    RunSummary Finish()
    {
        FieldStatistics[] statistics = simulation.Statistics();
        RunSummary summary = Summary("finished") with { Fields = [.. simulation.Solution.Fields.Zip(statistics)], Budgets = ledger.Budgets() };
        folder.WriteSummary(summary.ToJson());
        return summary;
    }

    RunFailedException Report(RunFailedException failure)
    {
        try
        {
            if (simulation.Chemistry.FailedBox is { } box)
                failure = new($"{failure.Message}\nThis case of one box reproduces it: {folder.WriteText(FailedBox.FileName, box)}");
            folder.WriteSummary((Summary("failed") with { Error = failure.Message }).ToJson());
        }
        catch (RunFailedException)
        {
            // The disk may be the very cause, and the first message is the one that says so.
        }
        return failure;
    }

    RunSummary Summary(string status)
    {
        Communicator ranks = simulation.Space.Ranks;
        double[] seconds = [setup.TotalSeconds, stepping.Elapsed.TotalSeconds, writing.Elapsed.TotalSeconds], phases = simulation.Equations.Phases.Seconds;
        ranks.Reduce(seconds, Reduction.Max);
        ranks.Reduce(phases, Reduction.Sum);
        double updates = simulation.NodeStages;
        var timing = new Timing(seconds[0], seconds[1], seconds[2], updates > 0 ? 1e9 * seconds[1] * ranks.Size / updates : 0,
            [.. Enum.GetNames<Phase>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName).Zip(phases.Select(total => total / ranks.Size))]);

        using var process = Process.GetCurrentProcess();
        return new(status, Settings.Title, stepper.Time, stepper.Steps, simulation.Solution.Mesh.GlobalCount, simulation.Space.GlobalNodes, timing,
            ranks.GatherAll(process.PeakWorkingSet64))
        {
            Solver = stepper.Solves || stepper.Statistics.Solves > 0 ? stepper.Statistics : null,
            Findings = findings,
            Adapt = simulation.Adapter?.Report(simulation) ?? (simulation.Method.ShareOfUnknowns is { } share ? new() { ["dof_fraction"] = share } : null),
        };
    }
}
