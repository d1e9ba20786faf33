using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Implicit;

/// <summary>How far a state is from solving a stage: known - u + step R(u), or R(u) if the stage is steady. Every method is collective.</summary>
internal sealed class StageResidual(Linearisation basis)
{
    readonly ISpace space = basis.Equations.Space;
    readonly Field nodal = basis.Equations.Space.NewField(basis.Problem.Fields.Count);
    readonly double[] sums = new double[2 * basis.Problem.Fields.Count];

    /// <summary>Of the last state.</summary>
    public Field Rates { get; } = basis.Equations.Space.NewField(basis.Problem.Fields.Count);

    /// <summary>How much of each variable the stage would lose, as <see cref="Imbalance"/> last found it.</summary>
    public ReadOnlySpan<double> Lost => sums.AsSpan(..nodal.Variables);

    /// <summary>Gives each group its tested equations, and returns the norm of them all.</summary>
    public double Test(in ImplicitStage stage, Field state, GroupSystem[] groups)
    {
        Evaluate(stage, state);
        basis.Test(nodal, groups);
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
        int variables = nodal.Variables;
        Span<double> lost = sums.AsSpan(..variables), held = sums.AsSpan(variables..);
        Array.Clear(sums);
        basis.AddContents(nodal, lost, signed: true);
        basis.AddContents(state, held, signed: false);
        basis.AddContents(stage.Known, held, signed: false);
        space.Ranks.Reduce(sums, Reduction.Sum);

        double worst = 0;
        for (int v = variables - basis.Problem.Species.Count; v < variables; v++) worst = double.MaxNumber(worst, Math.Abs(lost[v]) / held[v]);
        return worst;
    }

    void Evaluate(in ImplicitStage stage, Field state)
    {
        basis.Evaluate(stage.Time, state, Rates, weight: 0);
        space.Copy(stage.IsSteady ? Rates : stage.Known, nodal);
        if (stage.IsSteady) return;
        Vectors.AddScaled(-1, space.Values(state), space.Values(nodal));
        Vectors.AddScaled(stage.Step, space.Values(Rates), space.Values(nodal));
    }
}
