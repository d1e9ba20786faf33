using HpcDg.Cases.Adapting;
using HpcDg.Cases.Methods;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Output.Analysis;
using HpcDg.Output.Checkpoints;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Wires a run anew in mid-course. Whatever was taken from the simulation before that is spent, and must be asked for again.</summary>
internal sealed partial class Simulation
{
    /// <summary>How often nodes have been updated by the steppers before the present one, and the steps up to then.</summary>
    (double NodeStages, long Steps) before;

    /// <summary>Collective. How often nodes have been updated since <see cref="CountFrom"/>.</summary>
    public double NodeStages => before.NodeStages + Stepper.NodeStages(Stepper.Steps - before.Steps);

    public void CountFrom(double nodeStages) => before = (nodeStages, Stepper.Steps);

    /// <summary>Collective. Does all that the adapter asks for now, and returns whether that was anything.</summary>
    public bool Adapt(Action<string> note)
    {
        if (Adapter is null) return false;
        bool hasChanged = false;
        Equations.Phases.Start();
        try
        {
            for (; Adapter.Decide(this, note) is { } rewiring; hasChanged = true) Rewire(rewiring);
        }
        catch (InputException cause) when (Stepper.Steps > 0)
        {
            throw Failures.At(Stepper.Time, cause.Message);
        }
        Equations.Phases.End(Phase.Adapt);
        return hasChanged;
    }

    /// <summary>Collective. Makes ready to take the state of a checkpoint.</summary>
    public void Adopt(StoredLayout stored) => Rewire(Adapter!.Resume(this, stored));

    /// <summary>Collective. The clock, the scheme, the budgets, the chemistry and the analyses go on.</summary>
    public void Rewire(Rewiring rewiring)
    {
        bool keepsAnalyses = shadow is not null && rewiring.Mesh == Solution.Mesh;
        (MethodWiring earlier, Analyses? analysed) = (Method, keepsAnalyses ? null : Analyses);
        CountFrom(NodeStages);

        // The analyses read from the initial state what land there is.
        bool laysInitialState = rewiring.Transfer is null || analysed is not null;
        Method = MethodWiring.For(Settings, Problem, rewiring.Mesh, Space.Ranks, new(earlier, rewiring, laysInitialState));
        using (earlier)
        using (keepsAnalyses ? null : shadow)
        {
            Stations = Stations.On(View);
            if (analysed is not null) Analyses = Analyse();
            if (rewiring.Transfer is null) InitialState.Check(Settings, Equations);
            else rewiring.Transfer.Carry(earlier.Equations.Solution, Solution);
            if (analysed is not null && Stepper.Steps > 0 && rewiring.Transfer is { } transfer)
                Analyses!.Succeed(analysed, Stepper.Time, Stepper.Steps, transfer.Carry);

            // The budgets of a steady state are those of its own solve.
            if (!Settings.Time.IsSteady)
            {
                earlier.Equations.Inflow.Totals().CopyTo(Equations.Inflow.Settled, 0);
                earlier.Equations.Made.Totals().CopyTo(Equations.Made.Settled, 0);
            }
            Chemistry.Follow(Method);
            Stepper next = new StepperBuilder(Settings, Problem, Method, NextOutput(Settings.Time.Start)).Make(Scheme, isLocal: Stepper is LocalStepper);
            next.Succeed(Stepper);
            Stepper = next;
            stiffness = StiffnessWatch.For(this);
            Equations.Phases.Succeed(earlier.Equations.Phases);
        }
    }
}
