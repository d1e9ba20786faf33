using HpcDg.Cases.Adapting;
using HpcDg.Cases.Methods;
using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>The one place that wires a case together. Once it stands, all input has been found good and no file has been touched.</summary>
internal sealed partial class Simulation : IDisposable
{
    StiffnessWatch? stiffness;
    Shadow? shadow;

    /// <summary>Collective.</summary>
    public Simulation(Case settings, Communicator ranks, Action<string> note) : this(settings, ranks, note, new(settings, ranks), drafted: null)
    {
    }

    /// <param name="drafted">The part of an earlier wiring, with the cadences that it found.</param>
    Simulation(Case settings, Communicator ranks, Action<string> note, CaseMesh whole, MeshPart? drafted)
    {
        Settings = settings;
        (Problem, Exact, Chemistry) = ranks.Together(() =>
        {
            var builder = new ProblemBuilder(settings, whole.Mesh);
            return (builder.Build(), builder.Exact, builder.Chemistry());
        });
        MeshPart mesh = drafted is null ? whole.Distribute() : whole.Redistribute(drafted);
        foreach (string text in whole.Mesh.Notes) note(text);
        Method = MethodWiring.For(settings, Problem, mesh, ranks);
        try
        {
            Stations = StationSet.Locate(settings.Output.Stations, View, ranks);
            InitialState.Check(settings, Equations);
            Analyses = Analyse();
            (Scheme, Stepper) = new StepperBuilder(settings, Problem, Method, NextOutput(settings.Time.Start)).Build();
            if (settings.Time.Splitting == Splitting.Strang) Stepper.Strang = Chemistry.Split(Problem, Method);
            stiffness = StiffnessWatch.For(this);
            Adapter = settings.Adapt?.Begin(this);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Case Settings { get; }

    public Problem Problem { get; }

    public IReadOnlyList<Expr?> Exact { get; }

    public Chemistry Chemistry { get; }

    public MethodWiring Method { get; private set; }

    public IEquations Equations => Method.Equations;

    public ISpace Space => Equations.Space;

    public ISolution Solution => Equations.Solution;

    public IView View => Method.View;

    public StationSet Stations { get; private set; }

    /// <summary>Null unless the case asks for highest values or harmonics.</summary>
    public Analyses? Analyses { get; private set; }

    /// <summary>Null in a steady run.</summary>
    public Scheme? Scheme { get; }

    public Stepper Stepper { get; private set; }

    /// <summary>Null unless the case adapts.</summary>
    public IAdapter? Adapter { get; }

    public Subject Subject =>
        new(Solution, View, [.. Analyses?.Records ?? [], .. Adapter?.Degrees is { } degrees ? [degrees] : (FieldDegrees[])[]], Stations, Adapter?.Degrees);

    /// <summary>Whether the case leaves splitting open, and its first state asks for it.</summary>
    public bool StartsStiff => stiffness?.IsStiff(NextOutput(Settings.Time.Start)) == true;

    public Schedule FieldTimes => Every(Settings.Output.Every);

    public Schedule StationTimes => Every(Settings.Output.StationEvery);

    public Schedule CheckpointTimes => Every(Settings.Checkpoint.Every);

    /// <summary>Collective. Only the first state tells which elements step together, so local steps are wired twice, the second time for speed.</summary>
    public static Simulation ToRun(Case settings, Communicator ranks, Action<string> note)
    {
        var whole = new CaseMesh(settings, ranks);
        var draft = new Simulation(settings, ranks, note, whole, drafted: null);
        if (draft.Stepper is not LocalStepper local || draft.StartsStiff) return draft;
        MeshPart drafted;
        using (draft) drafted = draft.Solution.Mesh.With(local.Cadences(draft.NextOutput(local.Time)));
        return new(settings, ranks, _ => { }, whole, drafted);
    }

    /// <summary>The next output, or bend of a series, to land on. Checkpoints are not landed on, so that they never change the result.</summary>
    public double NextOutput(double time)
    {
        double output = Math.Min(FieldTimes.After(time), StationTimes.After(time));
        return Settings.Time.Step is null ? Settings.Data.NextBend(time, output) : output;
    }

    /// <summary>Collective. Takes a step, unless it finds that the chemistry has to be split.</summary>
    public bool TryAdvance(double target)
    {
        if (stiffness is not null) return stiffness.TryAdvance(target);
        Stepper.Advance(target);
        return true;
    }

    /// <summary>Collective. Takes the half step of chemistry that a checkpoint between two outputs still owes.</summary>
    public void CatchUp(RunClock clock)
    {
        Strang strang = Stepper.Strang ?? Chemistry.Split(Problem, Method);
        strang.Resume(clock.Time, clock.Carried);
        strang.Reach(clock.Time);
    }

    /// <summary>Collective. The first linear system that the run would solve, or null if its scheme is explicit. It changes no state.</summary>
    public LinearSystem? FirstSystem() => Stepper.FirstSystem(NextOutput(Stepper.Time));

    /// <summary>Collective. Of each field, as users see it.</summary>
    public FieldStatistics[] Statistics() => Method.Statistics(Exact, Stepper.Time);

    public void Dispose()
    {
        Chemistry.Dispose();
        shadow?.Dispose();
        Method.Dispose();
    }

    Analyses? Analyse()
    {
        if (Settings is not { Output.Analysis: { } analysis, Water: { } water }) return null;
        if (Settings.Adapt is not DegreeSettings) return new(analysis, Equations, Stations, water.Linear);
        shadow = new(Settings, Problem, Solution.Mesh, Space.Ranks);
        return new(analysis, shadow.Equations, Stations, water.Linear) { Refresh = () => shadow.Follow((DgSolution)Solution) };
    }

    Schedule Every(double? interval) => new(Settings.Time.Start, Settings.Time.End, interval);
}
