using HpcDg.Algebra;
using HpcDg.Discretization;

namespace HpcDg.Time;

/// <summary>The last stage of a step measures the rates that set the next, so a step needs one collective.</summary>
internal sealed class ExplicitStepper : Stepper
{
    public ExplicitStepper(DgOperator equations, RungeKutta scheme, StepControl control, double start) : base(equations, scheme, control, start)
    {
        if (scheme.KeepsThreeStates) equations.KeepThreeStates();
    }

    public override int Stages => Scheme.Stages;

    /// <summary>HDG solves for its traces at every stage.</summary>
    public override SolverStatistics Statistics
    {
        get => Equations.Hybrid?.Solver.Statistics ?? base.Statistics;
        protected set
        {
            base.Statistics = value;
            Equations.Hybrid?.Solver.Statistics = value;
        }
    }

    protected override void Take(double step)
    {
        for (int stage = 0; stage < Scheme.Stages; stage++) Equations.Advance(Scheme.Stage(stage, Time, step));
    }
}
