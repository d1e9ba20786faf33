using HpcDg.Cases.Adapting;
using HpcDg.Cases.Running;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Sets a case up, in its folder, and runs it. If its chemistry turns out to be stiff, it does so again with the chemistry split off.</summary>
internal static class Runner
{
    /// <summary>Collective. Returns when the run has finished or has been stopped.</summary>
    public static RunSummary Run(Case settings, RunRequest request, Communicator ranks, IRunObserver observer)
    {
        var times = new RunTimes(ranks);
        (RunSummary? summary, Simulation? unsplit) = Attempt(settings, request, ranks, observer, times, unsplit: null);
        if (summary is not null) return summary;

        // If the stiffness has shown only on the way, the rest of the run is a restart.
        if (unsplit is not null) request = request with { Restart = unsplit.Stepper.Steps > 0 ? "latest" : null, Overwrite = true };
        return Attempt(settings.WithStrang(), request, ranks, observer, times, unsplit).Summary!;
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

    /// <summary>Returns no summary if the chemistry has to be split, and the spent simulation if the run had begun by then.</summary>
    static (RunSummary? Summary, Simulation? Begun) Attempt(
        Case settings, RunRequest request, Communicator ranks, IRunObserver observer, RunTimes times, Simulation? unsplit)
    {
        List<string> notes = [];
        using var simulation = Simulation.ToRun(settings, ranks, notes.Add);
        var stamp = new CaseStamp(settings.Text, settings.Identity) { Extends = settings.Data.Extends };
        using RunFolder folder = RunFolder.Open(
            request.Folder, request.Restart, request.Overwrite, stamp, FieldSettingsOf(simulation), () => simulation.Subject, ranks, notes.Add,
            simulation.Adapter is null ? null : simulation.Adopt);
        if (settings.Time.Splitting is null && (folder.Resumed is { } clock ? Strang.Left(clock.Carried) : simulation.StartsStiff)) return default;
        if (folder.Resumed is null) simulation.Adapt(observer.Note);
        using var recorder = new Recorder(simulation, folder, request, times);
        simulation.CountFrom(unsplit?.NodeStages ?? 0);
        times.EndSetup();

        // Held back until now, so that bad input gets its one message and no other.
        foreach (string note in unsplit is null ? notes.Concat(RunPlan.Warnings(simulation)) : []) observer.Note(note);
        try
        {
            if (unsplit is null) observer.Start(settings.Title, settings.Time.Start, simulation.Stepper.Time, settings.Time.End);
            var course = new Course(simulation, recorder, new(request, simulation, times), times, observer);
            return (settings.Time.IsSteady ? course.FindSteadyState() : course.March(), simulation);
        }
        catch (RunFailedException failure)
        {
            throw recorder.Fail(failure);
        }
    }

    /// <summary>Of a simulation that has not adapted yet.</summary>
    static FieldSettings FieldSettingsOf(Simulation simulation)
    {
        Case settings = simulation.Settings;
        return new(settings.Output.Formats, simulation.FieldTimes)
        {
            Title = settings.Title,
            Epoch = settings.Time.Epoch,
            HasWater = settings.Water is not null,
            Units = settings.Report?.Outline.Units ?? new Dictionary<string, string>(),
            HighestDegree = settings.Adapt is DegreeSettings ? simulation.Method.Degree : null,
            MeshChanges = settings.Adapt is MeshAdaptSettings && !settings.Time.IsSteady,
        };
    }
}
