using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;

namespace HpcDg.Discretization.Implicit;

/// <summary>DG in its orthonormal modes, with Jacobians that are probed from the matrix-free operator.</summary>
internal sealed unsafe class ModalLinearisation : Linearisation
{
    /// <summary>The matrix, its Jacobian and its factors, each with the blocks of a triangle.</summary>
    const double LeastBlocksPerElement = 3 * 3;

    readonly DgSolution solution;
    readonly DgSpace space;
    readonly Workspace work;
    readonly ElementGraph graph;
    readonly ModalBasis basis;
    readonly JacobianProbe probe;
    readonly Dictionary<GroupSystem[], Jacobian[]> jacobians = [];

    /// <summary>Collective.</summary>
    public ModalLinearisation(DgOperator equations, Problem problem, bool diffusionAlone) : base(equations, problem, diffusionAlone)
    {
        (solution, space, work) = (equations.Solution, equations.Solution.Space, equations.Solution.Work);
        RequireRoom(LeastBytes(space, Tiers), "Use more machines, fewer cells, a lower order or an explicit time.scheme.");
        (Terms others, equations.Terms) = (equations.Terms, Terms);
        (int reach, equations.Terms) = (equations.Reach, others);
        (graph, basis) = (new(space, reach), new(space, work));
        probe = new(space, work, graph, basis, Evaluate);
    }

    public override int Unknowns => basis.Modes;

    /// <summary>What the matrices of this rank will take, once the first stage has been solved.</summary>
    public static double LeastBytes(DgSpace space, Tier[] coupling) => LeastBlocksPerElement * sizeof(double)
        * coupling.SelectMany(tier => tier.Groups).Sum(group => (double)group.Length * group.Length)
        * space.Batches.Sum(batch => (double)batch.Count * batch.Operator.Nodes * batch.Operator.Nodes);

    public override StageMatrix MatrixOf(int[] group, SolverSettings settings) => new ModalMatrix(solution, basis, new(graph, group), settings);

    public override void Renew(double time, Field state, Field rates, ReadOnlySpan<double> probes, GroupSystem[] groups)
    {
        if (!jacobians.ContainsKey(groups)) jacobians[groups] = [.. groups.Select(group => ((ModalMatrix)group.Stage).Jacobian)];
        probe.Measure(time, state, rates, probes, jacobians[groups]);
    }

    public override void Test(Field nodal, GroupSystem[] groups)
    {
        foreach (Batch batch in space.Batches)
        {
            Lanes* tested = basis.Test(batch, nodal.Of(batch), work.Variables);
            foreach (GroupSystem group in groups) basis.Store(batch, tested, group.Variables, group.Residual);
        }
    }

    public override void Add(double scale, ReadOnlySpan<double> vector, int[] variables, Field field) => basis.Add(scale, vector, variables, field);

    public override double[] Ones(int variables) => basis.Ones(variables);

    public override void AddContents(Field field, Span<double> totals, bool signed)
    {
        foreach (Batch batch in space.Batches)
        {
            work.Load(batch, field);
            for (int v = 0; v < totals.Length; v++)
            {
                Lanes content = work.Integral(batch.Operator.Rule, work.State + v, totals.Length);
                for (int lane = 0; lane < batch.Count; lane++) totals[v] += signed ? content[lane] : Math.Abs(content[lane]);
            }
        }
    }
}
