using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;

namespace HpcDg.Discretization.Implicit;

/// <summary>Solves the stages of the matrix-free operator, tier by tier.</summary>
internal sealed class NewtonStageSolver : IStageSolver
{
    readonly Linearisation basis;
    readonly StageResidual residual;
    readonly Newton[] tiers;
    readonly double tolerance;

    /// <summary>Collective.</summary>
    public NewtonStageSolver(Linearisation basis, SolverSettings settings)
    {
        (this.basis, residual, tolerance) = (basis, new(basis), settings.Tolerance);
        var scales = new Scales(basis.Equations, basis.Problem);
        tiers = [.. basis.Tiers.Select(tier => new Newton(
            tier, [.. tier.Groups.Select(group => new GroupSystem(basis, group, settings))],
            residual, basis, scales, tolerance, solved => Statistics += new SolverStatistics(1, solved.Iterations, solved.Iterations, solved.Residual)))];
    }

    public SolverStatistics Statistics { get; set; }

    public void Evaluate(double time, Field state, Field rates, double weight) => basis.Evaluate(time, state, rates, weight);

    public void Solve(in ImplicitStage stage, Field state, double weight)
    {
        // Diffusion leaves the water as it is known.
        if (basis.Terms == Terms.Diffusion) basis.Equations.Space.Copy(stage.Known, state);
        foreach (Newton tier in tiers) tier.Solve(stage, state);

        // A long step from a rough state has so large a right-hand side that the tolerance leaves a gap in the budget.
        bool IsBalanced(in ImplicitStage equation) => !(residual.Imbalance(equation, state) > 10 * tolerance);
        bool isBalanced = !stage.IsSteady && IsBalanced(stage);
        if (!stage.IsSteady && !isBalanced)
        {
            foreach (Newton tier in tiers) tier.Solve(stage, state);
            isBalanced = IsBalanced(stage);
        }
        Evaluate(stage.Time, state, residual.Rates, weight);
        if (isBalanced) basis.Restore(residual.Lost, state);
    }

    public LinearSystem FirstSystem(in ImplicitStage stage, Field state) =>
        (tiers.FirstOrDefault() ?? throw new InputException("Under IMEX, water that carries no species has no linear system."))
        .FirstSystem(stage, basis.Terms == Terms.Diffusion ? stage.Known : state);
}
