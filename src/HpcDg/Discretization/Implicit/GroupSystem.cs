using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// The linear systems (M - step J) x = b of one group of variables. Their unknown x is the whole change since a stage's guess, so each
/// of Newton's iterations starts from the last, and only adds the digits that are missing. Every method is collective.
/// </summary>
internal sealed unsafe class GroupSystem(DgOperator equations, ModalBasis basis, Jacobian jacobian, SolverSettings settings)
{
    readonly DgSpace space = equations.Solution.Space;
    readonly int[] variables = jacobian.Variables;
    readonly double[] total = Vector(basis, jacobian), last = Vector(basis, jacobian);
    BlockMatrix? matrix;
    LinearSolver? solver;
    (long Version, double Step) filled;
    long blocks;

    public Jacobian Jacobian => jacobian;

    /// <summary>The stage's tested equations at the present state, for the caller to fill.</summary>
    public double[] Residual { get; } = Vector(basis, jacobian);

    public IReadOnlyList<string> Names => [.. variables.Select(variable => equations.Solution.Fields[variable])];

    /// <summary>Takes the present state as a stage's guess.</summary>
    public void Begin() => Array.Clear(total);

    /// <summary>The matrix, filled again only if the Jacobian or the step has changed. An infinite step gives -J.</summary>
    public BlockMatrix Matrix(double step)
    {
        if (filled == (jacobian.Version, step)) return matrix!;
        if (space.Ranks.Max(matrix is null || blocks != jacobian.Blocks ? 1 : 0) > 0)
        {
            (matrix, solver, blocks) = (null, null, jacobian.Blocks);
            matrix = new(space.Ranks, basis.Rows(variables.Length, jacobian.ColumnsOf));
            solver = new(matrix, settings);
        }
        matrix!.Clear();
        jacobian.AddTo(matrix, double.IsFinite(step) ? -step : -1);
        foreach (Batch batch in double.IsFinite(step) ? space.Batches : []) AddMass(batch);
        filled = (jacobian.Version, step);
        equations.Phases.End(Phase.Assembly);
        return matrix;
    }

    /// <summary>Throws if the steady state is not unique. The Jacobian of a nonlinear problem is known to fewer digits.</summary>
    public void RequireDetermined(bool isLinear) => Conservation.RequireNone(
        Matrix(double.PositiveInfinity), basis.Ones(variables.Length), Names, isLinear ? Conservation.Rounding : 1e-10);

    /// <summary>Adds Newton's correction to the state, and uses up the residual.</summary>
    public Solved Correct(double step, Field state)
    {
        Matrix(step).AddProduct(1, total, Residual);
        solver!.Prepare();
        equations.Phases.End(Phase.Factor);
        total.CopyTo(last, 0);
        Solved solved = solver.Solve(Residual, total);
        Vectors.Combine(1, total, -1, last);
        basis.Add(1, last, variables, state);
        equations.Phases.End(Phase.Solve);
        return solved;
    }

    /// <summary>Takes back a share of what remains of the last correction.</summary>
    public void Retract(double share, Field state)
    {
        basis.Add(-share, last, variables, state);
        Vectors.AddScaled(-share, last, total);
        Vectors.Scale(1 - share, last);
    }

    /// <summary>The largest coefficient of the last correction on this rank, relative to the size of its variable. It is not collective.</summary>
    public double Change(ReadOnlySpan<double> sizes)
    {
        double largest = 0;
        for (int member = 0; member < variables.Length; member++)
        {
            double change = 0;
            for (int i = member; i < last.Length; i += variables.Length) change = Math.Max(change, Math.Abs(last[i]));
            largest = Math.Max(largest, change / sizes[variables[member]]);
        }
        return largest;
    }

    static double[] Vector(ModalBasis basis, Jacobian jacobian) => new double[basis.Modes * jacobian.Variables.Length];

    void AddMass(Batch batch)
    {
        Lanes* nodal = equations.Solution.Work.Values;
        for (int mode = 0, modes = batch.Operator.Nodes, count = variables.Length; mode < modes; mode++)
        {
            for (int node = 0; node < modes; node++) nodal[node] = All(basis.Mode(batch, mode)[node]);
            Lanes* mass = basis.Test(batch, nodal, 1);
            for (int lane = 0; lane < batch.Count; lane++)
            {
                int element = space.Layout.Element(batch, lane);
                Block block = matrix!.Block(element, space.Mesh.Number(element));
                for (int row = 0; row < modes; row++)
                {
                    for (int member = 0; member < count; member++) block[row * count + member, mode * count + member] += Lane(mass + row, lane);
                }
            }
        }
    }
}
