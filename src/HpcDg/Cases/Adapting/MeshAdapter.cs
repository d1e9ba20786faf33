using System.Text.Json.Nodes;
using HpcDg.Discretization;
using HpcDg.Discretization.Remeshing;
using HpcDg.Meshes;
using HpcDg.Meshes.Bisection;
using HpcDg.Meshes.Formats;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Output.Checkpoints;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases.Adapting;

/// <summary>Refines and coarsens a run's triangles: to its initial state, between its steps, and between its steady solves. See docs/adaptivity.md.</summary>
internal sealed class MeshAdapter : IAdapter
{
    /// <summary>Unless the case says when, a mesh lasts until the fastest signal has crossed this many inradii, and for at most so many steps.</summary>
    const double Crossed = 12, MostSteps = 50;

    /// <summary>The initial state is first looked at on up to this many nodes, however coarse the case's mesh.</summary>
    const int SurveyNodes = 12_000;

    readonly MeshAdaptSettings settings;
    readonly Simulation run;
    readonly Communicator ranks;
    readonly Mesh original;
    readonly Cells roots;
    readonly MeshPlanner planner;
    readonly MeshRoom room;
    readonly Halves halves;
    readonly MeshHistory history = new();
    readonly double[] scales;
    readonly byte degree;

    /// <summary>Null while the run is still on the case's own mesh, whose corners are not in the order of <see cref="roots"/>.</summary>
    SharedLeaves? present;

    JumpIndicator? indicator;
    MeshTransfer? unfinished;
    (double Time, double Step) due;
    long solvesSeen;

    public MeshAdapter(MeshAdaptSettings settings, Simulation simulation)
    {
        (this.settings, run, ranks, degree) = (settings, simulation, simulation.Space.Ranks, (byte)simulation.Space.HighestDegree);
        original = new CaseMesh(run.Settings, ranks).Mesh;
        if (original.Quads > 0) throw new InputException(settings.Where, $"adapt.mesh needs triangles alone, and this mesh has {original.Quads:N0} quads.");
        if (original.Count > settings.MostElements)
            throw new InputException(settings.Where, $"adapt.mesh.max_elements = {settings.MostElements} is less than the {original.Count} of the first mesh.");
        long copies = ranks.OnThisMachine();
        (roots, room, scales) = (Forest.Roots(ranks.Together(() => original.AllCells(copies))), new(ranks), new double[run.Solution.Variables]);
        (planner, halves) = (new(roots, settings, degree), new(degree, run.Solution.Variables + 1));
    }

    DgOperator Equations => (DgOperator)run.Equations;

    Stepper Stepper => run.Stepper;

    /// <summary>How often all roots are cut for that first look. An even number conforms as it is.</summary>
    byte SurveyCuts
    {
        get
        {
            double growth = Math.Min(SurveyNodes / Shape.Triangle.Nodes(degree), settings.MostElements) / (double)roots.Count;
            return (byte)(run.Settings.Time.IsSteady ? 0 : 2 * Math.Clamp(Math.Floor(Math.Log2(growth) / 2), 0, settings.Levels));
        }
    }

    public Rewiring? Decide(Simulation simulation, Action<string> note)
    {
        if (present is null) return Adopt(Forest.Grow(roots, new byte[roots.Count], [.. Enumerable.Repeat(SurveyCuts, roots.Count)])!, carriesState: false);
        FinishTransfer();
        if (run.Settings.Time.IsSteady)
        {
            (bool isSolved, solvesSeen) = (Stepper.Steps > solvesSeen, Stepper.Steps);
            return isSolved ? Change(Errors(), reaches: null, note) : null;
        }
        if (Stepper.Steps < due.Step && Stepper.Time < due.Time) return null;

        // How far features move is judged on a mesh that already resolves them.
        double[] errors = Errors();
        return (Stepper.Steps == 0 ? Change(errors, reaches: null, note) : null) ?? Change(errors, LookAhead(), note);
    }

    public Rewiring Resume(Simulation simulation, StoredLayout stored)
    {
        Leaves leaves = Leaves.WithAreas(roots, stored.Areas(ranks))
            ?? throw new InputException(new SourceLine(stored.Path), "cannot restart, because its elements are not cut from this case's mesh.");
        IReadOnlyDictionary<string, double> carried = stored.Clock.Carried;
        due = (carried["mesh.due_time"], carried["mesh.due_step"]);
        for (int v = 0; v < scales.Length; v++) scales[v] = carried[$"mesh.scale.{v}"];
        history.Restore(carried);
        return Adopt(leaves, carriesState: false);
    }

    public void Save(Dictionary<string, double> carried)
    {
        (carried["mesh.due_time"], carried["mesh.due_step"]) = due;
        for (int v = 0; v < scales.Length; v++) carried[$"mesh.scale.{v}"] = scales[v];
        history.Save(carried);
    }

    public JsonObject Report(Simulation simulation) => history.Report(present!, Stepper.Steps, Math.ScaleB(roots.Count, settings.MostCuts), ranks.Size);

    public void Conclude(RunFolder folder) => folder.WriteMesh(text => GmshWriter.Write(original.With(present!.Leaves.Cells), text));

    double[] Errors()
    {
        // Only a run in time has a past to measure against.
        if (Stepper.Steps == 0 || run.Settings.Time.IsSteady) Array.Clear(scales);
        return (indicator ??= new(Equations.Solution, run.Settings.Water?.Gravity)).Errors(scales, settings.Fields);
    }

    /// <summary>Sets when the next mesh is due, and returns how far each element's features can move until the step that passes that time has ended.</summary>
    double[] LookAhead()
    {
        double[] reaches = Signals.Rates(Equations, Stepper.Time);
        double target = run.NextOutput(Stepper.Time), fastest = reaches.Max();
        double interval = settings.Every ?? Crossed / fastest, step = Math.Min(Stepper.StepTowards(target), target - Stepper.Time);
        due = (Stepper.Time + interval, settings.Every is null ? Stepper.Steps + MostSteps : double.PositiveInfinity);
        for (int leaf = 0; leaf < reaches.Length && fastest > 0; leaf++) reaches[leaf] *= present!.Leaves.Inradius(leaf) * (interval + step);
        return reaches;
    }

    Rewiring? Change(double[] errors, double[]? reaches, Action<string> note)
    {
        (Leaves leaves, long fitting) = (present!.Leaves, room.MostElements(run));
        long most = Math.Max(leaves.Count, Math.Min(settings.MostElements, fitting));
        (Leaves next, bool isLimited) = planner.Plan(leaves, errors, reaches, most, spareCuts: Stepper.Steps == 0 ? SurveyCuts : 0);
        if (isLimited && !history.IsLimited)
        {
            string limit = fitting < settings.MostElements ? $"the {most:N0} elements that the memory holds" : $"adapt.mesh.max_elements = {most}";
            note($"At t = {Stepper.Time:G6} refinement stops at {limit}. The tolerance is not met everywhere: the greatest errors are served first.");
            history.IsLimited = true;
        }
        if (Stepper.Steps > 0) history.Count(leaves.Count, Stepper.Steps);
        return next.Has(leaves.Levels) ? null : Adopt(next, carriesState: Stepper.Steps > 0);
    }

    Rewiring Adopt(Leaves leaves, bool carriesState)
    {
        SharedLeaves next = SharedLeaves.Of(leaves, original, Stepper is LocalStepper, ranks);
        (unfinished, present, indicator) = (carriesState ? new(present!, next, halves, ranks) : null, next, null);
        var degrees = new byte[next.Part.Count];
        Array.Fill(degrees, degree);
        return new(next.Part, degrees, unfinished);
    }

    /// <summary>Once the new wiring has taken over the budgets and the bounds: books what the bed has given, and limits what projection has overshot.</summary>
    void FinishTransfer()
    {
        (MeshTransfer? transfer, unfinished) = (unfinished, null);
        if (transfer is null || run.Settings.Time.IsSteady) return;
        if (Equations.Bed is not null)
        {
            double[] gains = [.. transfer.Gains[Equations.Solution.Flow.Variables..], transfer.Gains[0]];
            for (int k = 0; k < gains.Length; k++) Equations.Made.Settled[k] += gains[k];
        }
        Equations.Limiter?.Apply();
    }
}
