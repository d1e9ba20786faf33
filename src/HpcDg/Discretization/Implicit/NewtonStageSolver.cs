using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Discretization.Implicit;

/// <summary>Solves the stages of the matrix-free operator, tier by tier.</summary>
internal sealed class NewtonStageSolver : IStageSolver
{
    /// <summary>The matrix, its Jacobian and its factors, each with the blocks of a triangle.</summary>
    const double LeastBlocksPerElement = 3 * 3;

    readonly DgOperator equations;
    readonly DgSpace space;
    readonly StageResidual residual;
    readonly Newton[] tiers;
    readonly Terms terms;
    readonly double tolerance;

    /// <summary>Collective.</summary>
    public NewtonStageSolver(DgOperator equations, Problem problem, bool diffusionAlone, SolverSettings settings)
    {
        (this.equations, space, tolerance) = (equations, equations.Solution.Space, settings.Tolerance);
        terms = diffusionAlone ? Terms.Diffusion : Terms.All;
        Tier[] coupling = Coupling.Tiers(problem, diffusionAlone);
        space.Ranks.Together(() => RequireRoom(LeastBytes(space, coupling)));

        (Terms others, equations.Terms) = (equations.Terms, terms);
        (Workspace work, int reach, equations.Terms) = (equations.Solution.Work, equations.Reach, others);
        var (graph, basis, scales) = (new ElementGraph(space, reach), new ModalBasis(space, work), new Scales(equations, problem));
        var probe = new JacobianProbe(space, work, graph, basis, Evaluate);
        residual = new(equations, basis, Evaluate);
        tiers = [.. coupling.Select(tier => new Newton(
            tier, [.. tier.Groups.Select(group => new GroupSystem(equations, basis, new(graph, group), settings))],
            residual, probe, scales, tolerance, solved => Statistics += new SolverStatistics(1, solved.Iterations, solved.Iterations, solved.Residual)))];
    }

    public SolverStatistics Statistics { get; set; }

    /// <summary>What the matrices of this rank will take, once the first stage has been solved.</summary>
    public static double LeastBytes(DgSpace space, Tier[] coupling) => LeastBlocksPerElement * sizeof(double)
        * coupling.SelectMany(tier => tier.Groups).Sum(group => (double)group.Length * group.Length)
        * space.Batches.Sum(batch => (double)batch.Count * batch.Operator.Nodes * batch.Operator.Nodes);

    public void Evaluate(double time, Field state, Field rates, double weight)
    {
        (Terms others, equations.Terms) = (equations.Terms, terms);
        equations.Evaluate(time, state, rates, weight);
        equations.Terms = others;
    }

    public void Solve(in ImplicitStage stage, Field state, double weight)
    {
        // Diffusion leaves the water as it is known.
        if (terms == Terms.Diffusion) space.Copy(stage.Known, state);
        foreach (Newton tier in tiers) tier.Solve(stage, state);

        // A long step from a rough state has so large a right-hand side that the tolerance leaves a gap in the budget.
        if (!stage.IsSteady && residual.Imbalance(stage, state) > 10 * tolerance)
        {
            foreach (Newton tier in tiers) tier.Solve(stage, state);
        }
        Evaluate(stage.Time, state, residual.Rates, weight);
    }

    public LinearSystem FirstSystem(in ImplicitStage stage, Field state) =>
        (tiers.FirstOrDefault() ?? throw new InputException("Under IMEX, water that carries no species has no linear system."))
        .FirstSystem(stage, terms == Terms.Diffusion ? stage.Known : state);

    static void RequireRoom(double needed)
    {
        if (MachineMemory.Shortage(needed) is not { } shortage) return;
        throw new InputException(
            $"The matrices of an implicit scheme on one rank need {shortage}. Use more machines, fewer cells, a lower order or an explicit time.scheme.");
    }
}
