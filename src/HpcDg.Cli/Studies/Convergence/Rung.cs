using HpcDg.Cases;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>One run of a study, before it is made.</summary>
/// <param name="Level">Its place among the meshes or the time steps, from 0.</param>
/// <param name="Work">A rough cost, in explicit steps of one field at one node.</param>
internal sealed record Rung(int Level, Case Settings, RunPlan Plan, double StableStep, double Work)
{
    /// <summary>In explicit steps.</summary>
    const double ExplicitSetUp = 100, ImplicitSetUp = 1000, ImplicitStep = 100;

    /// <summary>A guess for a run whose steps lengthen as it goes.</summary>
    const double FreeSteps = 300;

    public int Order => Plan.Degree;

    /// <summary>The power of the cell size that the error of a smooth solution follows. HDG's post-processing adds one.</summary>
    public int ExpectedRate { get; private init; }

    /// <summary>The <see cref="Work"/> of one step.</summary>
    public double StepWork { get; private init; }

    /// <summary>Collective.</summary>
    public static Rung Of(int level, Simulation simulation)
    {
        RunPlan plan = RunPlan.Of(simulation);
        double steps = plan.Scheme is null ? 1 : plan.Lengthens ? FreeSteps : plan.Duration / plan.Step;
        double cost = simulation.Stepper.Solves ? ImplicitSetUp + ImplicitStep * steps : ExplicitSetUp + steps;
        double stable = simulation.Stepper.IsAlwaysStable ? double.PositiveInfinity : simulation.Stepper.StableStep;
        return new(level, simulation.Settings, plan, stable, cost * plan.Nodes * plan.Fields.Count)
        {
            StepWork = (simulation.Stepper.Solves ? ImplicitStep : 1) * plan.Nodes * plan.Fields.Count,
            ExpectedRate = plan.Degree + (simulation.View == simulation.Solution ? 1 : 2),
        };
    }

    public override string ToString() =>
        $"order {Order}, {Plan.Elements:N0} elements, {(Plan.Scheme is null ? "steady" : $"dt = {Plan.Step:G3}")}";
}
