using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;

namespace HpcDg.Time;

/// <summary>A stepper whose states are the solutions of stages.</summary>
internal abstract class SolvingStepper(IEquations equations, IStageSolver solver, RungeKutta scheme, StepControl control, double start)
    : Stepper(equations, scheme, control, start)
{
    public override SolverStatistics Statistics { get => solver.Statistics; protected set => solver.Statistics = value; }

    public override bool Solves => true;

    protected IStageSolver Solver => solver;

    protected ISpace Space => Equations.Space;

    protected Field State => Equations.State;

    protected sealed override void Take(double step)
    {
        Solve(step);
        Equations.Conclude(Time + step);
    }

    protected abstract void Solve(double step);

    protected Field NewField() => Space.NewField(Equations.Solution.Variables);
}
