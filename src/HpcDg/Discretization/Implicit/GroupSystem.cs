using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// The linear systems (M - step J) x = b of one group of variables. Their unknown x is the whole change since a stage's guess, so each
/// of Newton's iterations starts from the last, and only adds the digits that are missing. Every method is collective.
/// </summary>
internal sealed class GroupSystem(Linearisation basis, int[] variables, SolverSettings settings)
{
    readonly IEquations equations = basis.Equations;
    readonly double[] total = new double[basis.Unknowns * variables.Length], last = new double[basis.Unknowns * variables.Length];

    public int[] Variables => variables;

    public StageMatrix Stage { get; } = basis.MatrixOf(variables, settings);

    /// <summary>The stage's tested equations at the present state, for the caller to fill.</summary>
    public double[] Residual { get; } = new double[basis.Unknowns * variables.Length];

    public IReadOnlyList<string> Names => [.. variables.Select(variable => equations.Solution.Fields[variable])];

    /// <summary>Takes the present state as a stage's guess.</summary>
    public void Begin() => Array.Clear(total);

    public BlockMatrix Matrix(double step)
    {
        BlockMatrix matrix = Stage.At(step);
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
        Stage.Solver!.Prepare();
        equations.Phases.End(Phase.Factor);
        total.CopyTo(last, 0);
        Solved solved = Stage.Solver.Solve(Residual, total);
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
}
