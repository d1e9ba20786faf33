using System.Text.Json.Nodes;
using HpcDg.Discretization;
using HpcDg.Discretization.Adaptivity;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Output.Checkpoints;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases.Adapting;

/// <summary>Adapts the degrees of a run from time to time, and shares its elements out anew when the work has drifted apart.</summary>
internal sealed class DegreeAdapter : IAdapter, ITransfer
{
    /// <summary>Degrees fall only if that saves this share of the nodes. Those that waver then come to rest, and so does the wiring.</summary>
    const double LeastSaving = 0.05, LeastSavingOfFactors = 0.25;

    /// <summary>After so many steady solves no degree falls, so that they come to an end.</summary>
    const int SolvesThatLower = 2;

    const double Rounding = 1e-10;

    const string SurplusKey = "adapt.surplus";

    readonly DegreeSettings settings;
    readonly DegreeTerms terms;
    readonly Timetable timetable;
    readonly Balance balance = new();
    readonly Communicator ranks;
    readonly long uniformNodes;
    byte[] ceilings;
    Relief? relief;
    DegreeRule? rule;
    ModalState? filled;
    bool hasWarned;

    /// <summary>Collective.</summary>
    public DegreeAdapter(DegreeSettings settings, Simulation simulation)
    {
        var solution = (DgSolution)simulation.Solution;
        (this.settings, ranks, uniformNodes, ceilings) = (settings, solution.Space.Ranks, solution.Space.GlobalNodes, DegreesOf(solution));
        double noise = Math.Max(Rounding, simulation.Stepper.Solves ? 10 * (simulation.Settings.Solver?.Value ?? new()).Tolerance : 0);
        terms = new(
            simulation.Problem, settings.Tolerance, settings.MinOrder, Math.Max(1, solution.Space.HighestDegree), noise,
            SourceForecast.Of(simulation.Problem, simulation.Chemistry.Sources), Surplus: simulation.Scheme == Scheme.Sisl ? 1 : 0);
        (timetable, Degrees) = (new(uniformNodes), new(new byte[ceilings.Length * solution.Variables], solution.Variables));
        if (solution.Flow.Bed is not null) relief = Relief.Of(StateOf(solution));
    }

    public FieldDegrees Degrees { get; private set; }

    public Rewiring? Decide(Simulation simulation, Action<string> note) =>
        (timetable.IsDue(simulation) ? Redegree(simulation, note) : null) ?? (balance.IsDue ? Rebalance(simulation) : null);

    public Rewiring Resume(Simulation simulation, StoredLayout stored)
    {
        if (stored.Clock.Carried[SurplusKey] != terms.Surplus)
            throw new InputException(new SourceLine(stored.Path), "cannot restart, because time.scheme has changed to or from \"sisl\", whose degrees differ.");
        terms.Thresholds.Restore(stored.Clock.Carried);
        timetable.Restore(stored.Clock.Carried);
        return new(simulation.Solution.Mesh, stored.DegreesOn(simulation.Solution.Mesh, ranks), Transfer: null) { MeanDepths = relief?.Means };
    }

    public void Save(Dictionary<string, double> carried)
    {
        carried[SurplusKey] = terms.Surplus;
        terms.Thresholds.Save(carried);
        timetable.Save(carried);
    }

    public JsonObject Report(Simulation simulation)
    {
        (ISolution solution, long[] nodes) = (simulation.Solution, new long[Degrees.Variables]);
        for (int i = 0; i < Degrees.Values.Length; i++) nodes[i % nodes.Length] += solution.Mesh.Shape(i / nodes.Length).Nodes(Degrees.Values[i]);
        ranks.Reduce(nodes, Reduction.Sum);
        return Json.Table(
            ("dof_fraction", timetable.MeanNodes(simulation.Stepper.Steps) / uniformNodes),
            ("final_fractions", Json.Numbers(solution.Fields.Zip(nodes.Select(count => (double)count / uniformNodes)))),
            ("adaptations", timetable.Adaptations), ("rebalances", balance.Count),
            ("imbalance", Balance.Imbalance(solution, ranks)), ("imbalance_rebalanced", balance.WorstLeft));
    }

    public void Carry(ISolution before, ISolution after) => StateOf((DgSolution)after).Take(rule!.State, Degrees.Values);

    public void Carry(NodalRecord before, NodalRecord after) => throw new InvalidOperationException("The analyses keep the case's own order.");

    static byte[] DegreesOf(ISolution solution) => [.. Enumerable.Range(0, solution.Mesh.Count).Select(element => (byte)solution.Degree(element))];

    static long OwnNodes(MeshPart mesh, byte[] degrees)
    {
        long nodes = 0;
        for (int element = 0; element < degrees.Length; element++) nodes += mesh.Shape(element).Nodes(degrees[element]);
        return nodes;
    }

    ModalState StateOf(DgSolution solution) => filled?.Solution == solution ? filled : filled = new(solution);

    Rewiring? Redegree(Simulation simulation, Action<string> note)
    {
        (var solution, Stepper stepper, bool isSteady) = ((DgSolution)simulation.Solution, simulation.Stepper, simulation.Settings.Time.IsSteady);
        if (rule?.State.Solution != solution) rule = new((DgOperator)simulation.Equations, StateOf(solution), terms);
        (long stepsSince, byte[] present) = (timetable.StepsSince(stepper.Steps), DegreesOf(solution));
        byte[] chosen = rule.Choose(stepper.Time, timetable.Plan(simulation, rule.Survey(stepper.Time)), ceilings, relief);
        for (int i = 0; isSteady && stepper.Steps > SolvesThatLower && i < chosen.Length; i++) chosen[i] = Math.Max(chosen[i], Degrees.Values[i]);
        Degrees = Degrees with { Values = chosen };

        byte[] lean = terms.OfElements(chosen), kept = [.. lean.Zip(present, Math.Max)];
        if (Nodes(solution.Mesh, kept) > solution.Space.GlobalNodes && Shortage(simulation, lean) is { } shortage)
        {
            if (!hasWarned) note($"At t = {stepper.Time:G6} higher degrees would need {shortage}. None is raised while that is so.");
            for (int i = 0; i < chosen.Length; i++) chosen[i] = Math.Min(chosen[i], terms.OfField(i % Degrees.Variables, present[i / Degrees.Variables]));
            (hasWarned, lean, kept) = (true, terms.OfElements(chosen), present);
        }

        // A steady state is left as it was solved for, unless it is to be solved for again.
        (long leanNodes, long keptNodes) = (Nodes(solution.Mesh, lean), Nodes(solution.Mesh, kept));
        (bool hasSolved, bool rises) = (isSteady && stepper.Steps > 0, keptNodes > solution.Space.GlobalNodes);
        bool falls = (rises || !hasSolved) && leanNodes < (1 - (stepper is ImplicitStepper ? LeastSavingOfFactors : LeastSaving)) * keptNodes;
        if (hasSolved && !rises) return null;
        balance.Weigh(solution.Mesh, falls ? lean : kept, isSteady || stepper.Steps == 0 ? null : stepsSince * stepper.Stages, ranks);
        if (!rises && !falls)
        {
            Carry(solution, solution);
            return null;
        }
        timetable.Change(stepper.Steps, falls ? leanNodes : keptNodes);
        return new(solution.Mesh, falls ? lean : kept, this) { MeanDepths = relief?.Means };
    }

    /// <summary>Collective.</summary>
    long Nodes(MeshPart mesh, byte[] degrees) => ranks.GatherAll(OwnNodes(mesh, degrees)).Sum();

    /// <summary>Collective. Both wirings are held at once, and the new one takes as much for each node as the old.</summary>
    string? Shortage(Simulation simulation, byte[] degrees)
    {
        var solution = (DgSolution)simulation.Solution;
        double held = solution.Space.Arena.Bytes + (simulation.Stepper is SolvingStepper ? simulation.Method.SolverBytes(simulation.Scheme == Scheme.Imex) : 0);
        string? own = settings.Shortage(held * (1 + OwnNodes(solution.Mesh, degrees) / (1.0 + OwnNodes(solution.Mesh, DegreesOf(solution)))));
        return ranks.FromFirst(own is null ? null : 0, () => own ?? "") is [_, ..] words ? words : null;
    }

    Rewiring? Rebalance(Simulation simulation)
    {
        byte[] degrees = DegreesOf(simulation.Solution);
        if (balance.Share(simulation, degrees) is not var (part, migration)) return null;
        (ceilings, Degrees) = (migration.Move(ceilings), Degrees with { Values = migration.Move(Degrees.Values, Degrees.Variables) });
        relief = relief is null ? null : relief with { Means = migration.Move(relief.Means), Tails = migration.Move(relief.Tails, relief.Highest) };
        return new(part, migration.Move(degrees), migration) { MeanDepths = relief?.Means };
    }
}
