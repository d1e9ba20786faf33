using System.Diagnostics;
using HpcDg.Algebra;
using HpcDg.Output;
using HpcDg.Output.Previews;

namespace HpcDg.Cases.Running;

/// <summary>The rows of history.csv: how the steps and solves went since the row before, the budgets, and the range of each field.</summary>
internal sealed class History
{
    /// <summary>Rows over the whole run. Summing the budgets takes about as long as a step, so they are further apart.</summary>
    const int Rows = 500, BudgetRows = 100, StepsBetweenBudgets = 50;

    static readonly string[] Pace = ["step", "wall_per_step", "solves_per_step", "iterations_per_solve", "elements", "nodes"];

    readonly Simulation simulation;
    readonly Ledger ledger;
    readonly int accounts, fields;
    Mark row, budget;

    public History(Simulation simulation, Ledger ledger)
    {
        (this.simulation, this.ledger) = (simulation, ledger);
        string[] names = [.. ledger.Names.Take(SurfaceSampler.MostFields)], shown = [.. simulation.View.Fields.Take(SurfaceSampler.MostFields)];
        (accounts, fields, row, budget) = (names.Length, shown.Length, Now, Now);
        Columns =
        [
            .. Pace.Select(name => $"run.{name}"),
            .. names.SelectMany(name => (string[])[$"{name}.change", $"{name}.inflow", $"{name}.sources"]),
            .. shown.SelectMany(name => (string[])[$"{name}.min", $"{name}.max"]),
        ];
    }

    public string[] Columns { get; }

    public bool IsDue => HasPassed(row, Rows);

    Mark Now => new(simulation.Stepper.Time, simulation.Stepper.Steps, simulation.Stepper.Statistics, Stopwatch.GetTimestamp());

    /// <summary>Collective. NaN is what was not measured.</summary>
    /// <param name="isEnd">Whether it is the first row or the last.</param>
    public double[] Row(Frame? frame, bool isEnd)
    {
        (var values, Mark now) = (new double[Columns.Length], Now);
        values.AsSpan().Fill(double.NaN);
        if ((double)now.Steps - row.Steps is > 0 and var steps)
        {
            (double solves, double iterations) = (now.Solver.Solves - row.Solver.Solves, now.Solver.Iterations - row.Solver.Iterations);
            (values[0], values[1]) = ((now.Time - row.Time) / steps, Stopwatch.GetElapsedTime(row.Clock, now.Clock).TotalSeconds / steps);
            if (solves > 0) (values[2], values[3]) = (solves / steps, iterations / solves);
        }
        (values[4], values[5], row) = (simulation.Solution.Mesh.GlobalCount, simulation.Space.GlobalNodes, now);
        if (isEnd || (HasPassed(budget, BudgetRows) && (frame is not null || now.Steps - budget.Steps >= StepsBetweenBudgets)))
        {
            IReadOnlyList<Budget> budgets = ledger.Budgets();
            for (int k = 0, at = Pace.Length; k < accounts; k++, at += 3)
                (values[at], values[at + 1], values[at + 2]) = (budgets[k].Final - budgets[k].Initial, budgets[k].Inflow, budgets[k].Sources);
            budget = now;
        }
        for (int k = 0, at = Pace.Length + 3 * accounts; frame is not null && k < fields; k++, at += 2) (values[at], values[at + 1]) = frame.Range(k);
        return values;
    }

    bool HasPassed(Mark since, int parts) => (simulation.Stepper.Time - since.Time) * parts >= simulation.Settings.Time.End - simulation.Settings.Time.Start;

    sealed record Mark(double Time, long Steps, SolverStatistics Solver, long Clock);
}
