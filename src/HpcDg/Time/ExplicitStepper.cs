using HpcDg.Algebra;
using HpcDg.Discretization;

namespace HpcDg.Time;

/// <summary>The last stage of a step measures the rates that set the next, so a step needs one collective.</summary>
internal sealed class ExplicitStepper : Stepper
{
    public ExplicitStepper(IEquations equations, RungeKutta scheme, StepControl control, double start) : base(equations, scheme, control, start)
    {
        if (scheme.KeepsThreeStates) equations.KeepThreeStates();
    }

    public override int Stages => Scheme.Stages;

    public override SolverStatistics Statistics { get => Equations.Statistics; protected set => Equations.Statistics = value; }

    protected override void Take(double step)
    {
        Equations.Limiter?.Begin();
        for (int stage = 0; stage < Scheme.Stages; stage++) Equations.Advance(Scheme.Stage(stage, Time, step));
    }
}
