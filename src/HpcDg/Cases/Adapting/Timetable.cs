using HpcDg.Discretization.Adaptivity;
using HpcDg.Time;

namespace HpcDg.Cases.Adapting;

/// <summary>When the degrees are next looked at, and how many nodes the steps have had. Nothing in it depends on the ranks.</summary>
internal sealed class Timetable(double nodes)
{
    /// <summary>An interval has at least so many steps, since wiring anew costs a few, or new factors; and at most <see cref="Stretch"/> times that.</summary>
    const int FewestSteps = 16, FewestLongSteps = 4, Stretch = 4;

    double lastStep = -1, nextStep, until, changedStep, nodeSteps, adaptations;

    public long Adaptations => (long)adaptations;

    public long StepsSince(long steps) => steps - (long)Math.Max(lastStep, 0);

    /// <summary>Steps may shorten or lengthen on the way, so an interval ends by whichever comes first, its steps or its time.</summary>
    public bool IsDue(Simulation simulation) => simulation.Stepper is var stepper && stepper.Steps > lastStep
        && (simulation.Settings.Time.IsSteady || stepper.Steps >= nextStep || stepper.Time + Step(simulation) / 2 > until);

    /// <summary>Begins an interval, and returns its length: infinite for a steady state.</summary>
    /// <param name="crossing">The time in which the fastest signal crosses the narrowest margin.</param>
    public double Plan(Simulation simulation, double crossing)
    {
        (Stepper stepper, lastStep, adaptations) = (simulation.Stepper, simulation.Stepper.Steps, adaptations + 1);
        if (simulation.Settings.Time.IsSteady) return double.PositiveInfinity;

        // Very long steps would outrun the widest margin.
        double step = Step(simulation), fewest = stepper is ExplicitStepper or ImplicitStepper ? FewestSteps : FewestLongSteps;
        double most = stepper is LocalStepper ? Stretch * fewest : Math.Min(Stretch * fewest, crossing / step * Margins.MostLayers / Margins.FewestLayers);
        double steps = Math.Max(1, Math.Floor(Math.Min(Math.Max(crossing / step, fewest), most)));
        (nextStep, until) = (lastStep + steps, stepper.Time + steps * step);
        return steps * step;
    }

    public void Change(long steps, long nodesFromNow) => (nodeSteps, changedStep, nodes) = (nodeSteps + nodes * (steps - changedStep), steps, nodesFromNow);

    public double MeanNodes(long steps) => steps == 0 ? nodes : (nodeSteps + nodes * (steps - changedStep)) / steps;

    public void Save(Dictionary<string, double> carried)
    {
        (carried["adapt.last_step"], carried["adapt.next_step"], carried["adapt.until"], carried["adapt.count"]) = (lastStep, nextStep, until, adaptations);
        (carried["adapt.changed_step"], carried["adapt.node_steps"], carried["adapt.nodes"]) = (changedStep, nodeSteps, nodes);
    }

    public void Restore(IReadOnlyDictionary<string, double> carried)
    {
        (lastStep, nextStep, until, adaptations) = (carried["adapt.last_step"], carried["adapt.next_step"], carried["adapt.until"], carried["adapt.count"]);
        (changedStep, nodeSteps, nodes) = (carried["adapt.changed_step"], carried["adapt.node_steps"], carried["adapt.nodes"]);
    }

    static double Step(Simulation simulation)
    {
        double target = simulation.NextOutput(simulation.Stepper.Time);
        return Math.Min(simulation.Stepper.StepTowards(target), target - simulation.Stepper.Time);
    }
}
