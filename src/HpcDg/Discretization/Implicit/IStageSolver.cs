using HpcDg.Algebra;
using HpcDg.Discretization.Batches;

namespace HpcDg.Discretization.Implicit;

/// <summary>The equation u - Step R(u, Time) = Known for a state u. With an infinite step it is R(u, Time) = 0, whatever is known.</summary>
/// <param name="Step">The time step times the scheme's diagonal entry. Steps that differ only by rounding arrive as the same number.</param>
internal readonly record struct ImplicitStage(double Time, double Step, Field Known)
{
    public bool IsSteady => double.IsPositiveInfinity(Step);
}

/// <summary>A x = b. Any <see cref="LinearSolver"/> of the matrix solves it, from x = 0.</summary>
internal sealed record LinearSystem(BlockMatrix Matrix, double[] RightHandSide);

/// <summary>
/// What an implicit scheme needs of a discretisation. R is the rate of change by the terms that the scheme takes implicitly: diffusion
/// alone under IMEX, and otherwise all. Fields hold the conserved variables at the nodes. Every call is collective.
/// A weight is the time for which R counts in the budgets: its boundary fluxes and its sources, times the weight, are added to
/// <see cref="DgOperator.Inflow"/> and <see cref="DgOperator.Made"/>.
/// </summary>
internal interface IStageSolver
{
    /// <summary>All linear solves so far. A restart sets it.</summary>
    SolverStatistics Statistics { get; set; }

    /// <summary>Writes R(state, time).</summary>
    void Evaluate(double time, Field state, Field rates, double weight);

    /// <summary>
    /// Replaces the guess in <paramref name="state"/> by the solution, or throws the same <see cref="Messages.RunFailedException"/> on
    /// all ranks, with nothing added to the budgets. Its message gives the residual reached and what to try; the caller adds the time.
    /// </summary>
    void Solve(in ImplicitStage stage, Field state, double weight);

    /// <summary>The first linear system that <see cref="Solve"/> would meet. It holds until the next call.</summary>
    LinearSystem FirstSystem(in ImplicitStage stage, Field state);
}
