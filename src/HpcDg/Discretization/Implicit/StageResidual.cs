using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Implicit;

/// <summary>How far a state is from solving a stage: known - u + step R(u), or R(u) if the stage is steady. Every method is collective.</summary>
internal sealed unsafe class StageResidual(DgOperator equations, ModalBasis basis, RateFunction evaluate)
{
    readonly DgSpace space = equations.Solution.Space;
    readonly Workspace work = equations.Solution.Work;
    readonly Field nodal = equations.Solution.Space.NewField(equations.Solution.Variables);
    readonly double[] sums = new double[2 * equations.Solution.Variables];

    public DgOperator Equations => equations;

    /// <summary>Of the last state.</summary>
    public Field Rates { get; } = equations.Solution.Space.NewField(equations.Solution.Variables);

    /// <summary>Gives each group its tested equations, and returns the norm of them all.</summary>
    public double Test(in ImplicitStage stage, Field state, GroupSystem[] groups)
    {
        Evaluate(stage, state);
        foreach (Batch batch in space.Batches)
        {
            Lanes* tested = basis.Test(batch, nodal.Of(batch), work.Variables);
            foreach (GroupSystem group in groups) basis.Store(batch, tested, group.Jacobian.Variables, group.Residual);
        }
        double squares = 0;
        foreach (GroupSystem group in groups) squares += Vectors.LocalDot(group.Residual, group.Residual);
        return Math.Sqrt(space.Ranks.Sum(squares));
    }

    /// <summary>The largest residual of each variable at the nodes, in the last state.</summary>
    public void Largest(Span<double> sizes) => space.Largest(nodal, sizes);

    /// <summary>The most that the stage would lose or gain of any species, relative to what there is of it.</summary>
    public double Imbalance(in ImplicitStage stage, Field state)
    {
        Evaluate(stage, state);
        int variables = work.Variables;
        Span<double> lost = sums.AsSpan(..variables), held = sums.AsSpan(variables..);
        Array.Clear(sums);
        AddContents(nodal, lost, signed: true);
        AddContents(state, held, signed: false);
        AddContents(stage.Known, held, signed: false);
        space.Ranks.Reduce(sums, Reduction.Sum);

        double worst = 0;
        for (int v = equations.Solution.Flow.Variables; v < variables; v++) worst = double.MaxNumber(worst, Math.Abs(lost[v]) / held[v]);
        return worst;
    }

    void Evaluate(in ImplicitStage stage, Field state)
    {
        evaluate(stage.Time, state, Rates, weight: 0);
        space.Copy(stage.IsSteady ? Rates : stage.Known, nodal);
        if (stage.IsSteady) return;
        Vectors.AddScaled(-1, space.Values(state), space.Values(nodal));
        Vectors.AddScaled(stage.Step, space.Values(Rates), space.Values(nodal));
    }

    void AddContents(Field field, Span<double> totals, bool signed)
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
