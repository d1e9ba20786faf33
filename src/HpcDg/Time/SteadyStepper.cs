using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Messages;

namespace HpcDg.Time;

/// <summary>
/// One step that takes no time, and ends in the steady state. Where Newton's method fails from the initial state, ever longer steps of
/// backward Euler bring it nearer (pseudo-transient continuation). The budgets count the steady rates for one unit of time.
/// </summary>
internal sealed class SteadyStepper(IEquations equations, IStageSolver solver, RungeKutta scheme, bool isLinear, double start)
    : SolvingStepper(equations, solver, scheme, new(), start)
{
    const string Mark = "steady";
    const int Attempts = 8, StepsBetween = 4;
    const double Growth = 3;

    readonly Field earlier = equations.Space.NewField(equations.Solution.Variables);

    public override int Stages => 1;

    /// <summary>Whether a checkpoint holds a steady state.</summary>
    public static bool Left(IReadOnlyDictionary<string, double> carried) => carried.ContainsKey(Mark);

    public override void Save(Dictionary<string, double> carried)
    {
        base.Save(carried);
        carried[Mark] = 1;
    }

    public override LinearSystem FirstSystem(double target) => Solver.FirstSystem(new(Time, double.PositiveInfinity, earlier), State);

    protected override void Solve(double step)
    {
        double pseudoStep = double.IsFinite(StableStep) ? 10 * StableStep : 1e-3;
        for (int attempt = 1; Try(double.PositiveInfinity, weight: 1) is { } failure; attempt++)
        {
            if (isLinear || attempt == Attempts) throw failure;
            for (int k = 0; k < StepsBetween; k++) pseudoStep *= Try(pseudoStep, weight: 0) is null ? Growth : 1 / (Growth * Growth);
        }
    }

    /// <summary>Returns why a stage failed, and then leaves the state as it was.</summary>
    RunFailedException? Try(double step, double weight)
    {
        Space.Copy(State, earlier);
        try
        {
            Solver.Solve(new(Time, step, earlier), State, weight);
            return null;
        }
        catch (RunFailedException failure)
        {
            Space.Copy(earlier, State);
            return failure;
        }
    }
}
