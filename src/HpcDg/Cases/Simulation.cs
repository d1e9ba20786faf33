using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Hybrid;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>The one place that wires a case together. Once it stands, all input has been found good and no file has been touched.</summary>
internal sealed class Simulation : IDisposable
{
    /// <summary>Collective.</summary>
    public Simulation(Case settings, Communicator ranks, Action<string> note)
    {
        Settings = settings;
        (MeshPart mesh, byte[] degrees, Problem, Exact) = Load(settings, ranks, note);
        Space = new(mesh, element => degrees[element], settings.Space.Integration, settings.Space.Form, ranks);
        try
        {
            if (settings.Space.Filter is not null && Space.HighestDegree == 0)
                throw new InputException(settings.Space.Order.Where, "space.filter has nothing to damp at order 0. Raise the order, or drop the filter.");
            Solution = new(Space, Problem, settings.Time.Start);
            Equations = new(Solution, Problem, settings.Space.Filter, settings.Space.Diffusion, settings.Solver?.Value);
            if (Equations.Hybrid is { } hybrid && Problem.Diffuses && Space.HighestDegree > 0) PostProcessed = new(Solution, Problem, hybrid);
            Stations = StationSet.Locate(settings.Output.Stations, View, ranks);
            CheckInitialState();

            (Scheme, Stepper) = new StepperBuilder(settings, Problem, Equations, NextOutput(settings.Time.Start)).Build();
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

    public DgSpace Space { get; }

    public DgSolution Solution { get; }

    public PostProcessedView? PostProcessed { get; }

    /// <summary>What stations and field files show.</summary>
    public IView View => PostProcessed ?? (IView)Solution;

    public StationSet Stations { get; }

    public DgOperator Equations { get; }

    /// <summary>Null in a steady run.</summary>
    public Scheme? Scheme { get; }

    public Stepper Stepper { get; }

    public Schedule FieldTimes => Every(Settings.Output.Every);

    public Schedule StationTimes => Every(Settings.Output.StationEvery);

    public Schedule CheckpointTimes => Every(Settings.CheckpointEvery);

    /// <summary>The next time to land on. Checkpoints are not landed on, so that they never change the result.</summary>
    public double NextOutput(double time) => Math.Min(FieldTimes.After(time), StationTimes.After(time));

    /// <summary>Collective. The first linear system that the run would solve, or null if its scheme is explicit. It changes no state.</summary>
    public LinearSystem? FirstSystem() => (Stepper as SolvingStepper)?.FirstSystem(NextOutput(Stepper.Time));

    /// <summary>Collective. Of each field, as users see it.</summary>
    public FieldStatistics[] Statistics()
    {
        FieldStatistics[] statistics = FieldStatistics.Of(Solution, Exact, Stepper.Time);
        if (Equations.Hybrid is not null) statistics = [.. statistics.Select(field => field with { UnprocessedError = field.Error })];
        PostProcessed?.Improve(statistics, Exact, Stepper.Time);
        return statistics;
    }

    public void Dispose()
    {
        PostProcessed?.Dispose();
        Space.Dispose();
    }

    /// <summary>Keeps nothing of the whole mesh but this rank's part.</summary>
    static (MeshPart, byte[], Problem, IReadOnlyList<Expr?>) Load(Case settings, Communicator ranks, Action<string> note)
    {
        Mesh whole = ranks.Together(() => Mesh.Load(settings.Mesh.Source, settings.NamedBoundaries.Select(name => name.Value).ToHashSet()));
        (Problem problem, IReadOnlyList<Expr?> exact) = ranks.Together(() =>
        {
            var builder = new ProblemBuilder(settings, whole);
            return (builder.Build(), builder.Exact);
        });
        var orders = new Orders(settings.Space.Order);
        MeshPart part = whole.Distribute(ranks, orders.Weight);
        byte[] degrees = ranks.Together(() => orders.Of(part));
        ranks.Together(() => RequireRoom(settings, part, degrees, problem.Fields.Count));
        foreach (string text in whole.Notes) note(text);
        return (part, degrees, problem, exact);
    }

    static void RequireRoom(Case settings, MeshPart part, byte[] degrees, int variables)
    {
        long nodes = Enumerable.Range(0, part.Count).Sum(element => (long)part.Shape(element).Nodes(degrees[element]));
        double needed = DgOperator.LeastBytes(nodes, variables), present = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        string? cause = nodes > BatchLayout.MostNodes ? $"the limit is {BatchLayout.MostNodes:N0}"
            : needed > present ? $"they need over {needed / 1e9:F1} GB, and this machine has {present / 1e9:F1} GB"
            : null;
        if (cause is not null)
            throw new InputException(settings.Mesh.Where, $"a rank would hold {nodes:N0} nodes: {cause}. Use more machines, fewer cells or a lower order.");
    }

    Schedule Every(double? interval) => new(Settings.Time.Start, Settings.Time.End, interval);

    void CheckInitialState()
    {
        Equations.Inspect(Settings.Time.Start);
        Fault? fault = Equations.Watch.Fault;
        string cause = Space.Ranks.FromFirst(fault?.Order, () => fault is null ? "" : Blame(fault.Value));
        if (cause != "") throw new InputException(cause);
    }

    string Blame(Fault fault)
    {
        (MeshPart mesh, int element) = (Space.Mesh, fault.Element);
        string place = mesh.DescribeElement(element);
        if (fault.InDiffusivity)
        {
            Formula diffusivity = Settings.Transport!.Species[fault.Variable - Solution.Flow.Variables].Diffusivity;
            return $"{diffusivity.Where}: {diffusivity.Key} is negative or not finite in {place}.";
        }
        if (Settings.Water is { } water)
        {
            var values = new double[Solution.Variables + Solution.Backdrop.Count];
            Solution.SampleAt(mesh.Shape(element), Solution.Degree(element), [mesh.Shape(element).Centre])(element, values);
            if (!double.IsFinite(values[^1])) return $"{water.Depth.Where}: {water.Depth.Key} is not finite in {place}.";
            if (fault.Variable == Fault.Dry && double.IsFinite(values[0]))
            {
                return $"{water.Depth.Where}: the bed starts dry in {place}, and this version has no wetting and drying. "
                    + $"Depth is measured down: keep {(water.Linear ? "both it and " : "")}depth + eta positive, as with depth = \"max(depth, 1)\".";
            }
        }
        Formula initial = (Settings.Water?.Initial ?? []).Concat(Settings.Transport?.Species.Select(s => s.Initial) ?? [])
            .ElementAt(Math.Max(0, fault.Variable));
        return $"{initial.Where}: {initial.Key} is not finite in {place}.";
    }
}
