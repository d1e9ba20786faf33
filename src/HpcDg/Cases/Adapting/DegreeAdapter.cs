using System.Text.Json.Nodes;
using HpcDg.Discretization;
using HpcDg.Discretization.Adaptivity;
using HpcDg.Meshes;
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
    /// <summary>Wiring anew is not worth a saving of less than this share of the nodes.</summary>
    const double LeastSaving = 0.05;

    /// <summary>After so many steady solves no degree falls, so that they come to an end.</summary>
    const int SolvesThatLower = 2;

    const double Rounding = 1e-10;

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
        double noise = Math.Max(Rounding, 10 * simulation.Settings.Solver?.Value.Tolerance ?? 0);
        int lag = simulation.Scheme == Scheme.Sisl ? 1 : 0;
        terms = new(
            simulation.Problem, settings.Tolerance, settings.MinOrder + lag, Math.Max(1, solution.Space.HighestDegree), noise,
            SourceForecast.Of(simulation.Problem, simulation.Chemistry.Sources))
        {
            LevelLag = lag,
        };
        (timetable, Degrees) = (new(uniformNodes), new([.. ceilings.SelectMany(degree => Enumerable.Repeat(degree, solution.Variables))], solution.Variables));
        if (solution.Flow.Bed is not null) relief = Relief.Of(StateOf(solution));
    }

    public FieldDegrees Degrees { get; private set; }

    public Rewiring? Decide(Simulation simulation, Action<string> note) =>
        (timetable.IsDue(simulation) ? Redegree(simulation, note) : null) ?? (balance.IsDue ? Rebalance(simulation) : null);

    public Rewiring Resume(Simulation simulation, StoredLayout stored)
    {
        terms.Thresholds.Restore(stored.Clock.Carried);
        timetable.Restore(stored.Clock.Carried);
        return new(simulation.Solution.Mesh, stored.DegreesOn(simulation.Solution.Mesh, ranks), Transfer: null) { MeanDepths = relief?.Means };
    }

    public void Save(Dictionary<string, double> carried)
    {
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

    ModalState StateOf(DgSolution solution) => filled?.Solution == solution ? filled : filled = new(solution);

    Rewiring? Redegree(Simulation simulation, Action<string> note)
    {
        (var solution, Stepper stepper, bool isSteady) = ((DgSolution)simulation.Solution, simulation.Stepper, simulation.Settings.Time.IsSteady);
        if (rule?.State.Solution != solution) rule = new((DgOperator)simulation.Equations, StateOf(solution), terms);
        (long stepsSince, byte[] present) = (timetable.StepsSince(stepper.Steps), DegreesOf(solution));
        byte[] chosen = rule.Choose(stepper.Time, timetable.Plan(simulation, rule.Survey(stepper.Time)), ceilings, relief);
        for (int i = 0; isSteady && stepper.Steps > SolvesThatLower && i < chosen.Length; i++) chosen[i] = Math.Max(chosen[i], Degrees.Values[i]);
        Degrees = Degrees with { Values = chosen };

        (byte[] degrees, long nodes, bool rises) = Tally(solution.Mesh, present);
        if (rises && Shortage(simulation, degrees) is { } shortage)
        {
            if (!hasWarned) note($"At t = {stepper.Time:G6} higher degrees would need {shortage}. None is raised while that is so.");
            for (int i = 0; i < chosen.Length; i++) chosen[i] = Math.Min(chosen[i], present[i / Degrees.Variables]);
            (hasWarned, (degrees, nodes, rises)) = (true, Tally(solution.Mesh, present));
        }

        // A steady state is left as it was solved for.
        bool hasSolved = isSteady && stepper.Steps > 0, rewires = rises || (!hasSolved && nodes < (1 - LeastSaving) * solution.Space.GlobalNodes);
        balance.Weigh(solution.Mesh, rewires ? degrees : present, isSteady || stepper.Steps == 0 ? null : stepsSince * stepper.Stages, ranks);
        if (!rewires && !hasSolved) Carry(solution, solution);
        if (!rewires) return null;
        timetable.Change(stepper.Steps, nodes);
        return new(solution.Mesh, degrees, this) { MeanDepths = relief?.Means };
    }

    /// <summary>Collective. Each element's degree, which is the highest of its fields'; all their nodes; and whether any is above its present one.</summary>
    (byte[] Degrees, long Nodes, bool Rises) Tally(MeshPart mesh, byte[] present)
    {
        var degrees = new byte[mesh.Count];
        Span<long> totals = [0, 0];
        for (int element = 0; element < degrees.Length; element++)
        {
            foreach (byte degree in Degrees.Of(element)) degrees[element] = Math.Max(degrees[element], degree);
            (totals[0], totals[1]) = (totals[0] + mesh.Shape(element).Nodes(degrees[element]), totals[1] + (degrees[element] > present[element] ? 1 : 0));
        }
        ranks.Reduce(totals, Reduction.Sum);
        return (degrees, totals[0], totals[1] > 0);
    }

    /// <summary>Collective. Both wirings are held at once, and the new one takes as much for each node as the old.</summary>
    string? Shortage(Simulation simulation, byte[] degrees)
    {
        var solution = (DgSolution)simulation.Solution;
        double held = solution.Space.Arena.Bytes + (simulation.Stepper is SolvingStepper ? simulation.Method.SolverBytes(simulation.Scheme == Scheme.Imex) : 0);
        (long before, long after) = (1, 1);
        for (int element = 0; element < degrees.Length; element++)
            (before, after) = (before + solution.Mesh.Shape(element).Nodes(solution.Degree(element)), after + solution.Mesh.Shape(element).Nodes(degrees[element]));
        Span<double> bytes = [held * (1 + (double)after / before)];
        ranks.Reduce(bytes, Reduction.Max);
        string? own = settings.Shortage(bytes[0]);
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
