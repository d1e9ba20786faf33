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

    protected override void Take(double step)
    {
        for (int stage = 0; stage < Scheme.Stages; stage++) Equations.Advance(Scheme.Stage(stage, Time, step));
    }
}
