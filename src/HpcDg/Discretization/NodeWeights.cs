using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization;

/// <summary>What a unit at each node adds to its element's content, by the rule under which the scheme conserves it.</summary>
internal static class NodeWeights
{
    public static unsafe Field Of(DgSpace space, Workspace work)
    {
        Field weights = space.NewField(1);
        var integrals = new PerOperator<LaneMatrix>(space.Layout, op => op.Derived(nameof(NodeWeights), op =>
            new LaneMatrix(op.Element.Interpolation(op.Rule.Points).TransposeThisAndMultiply(Matrix<double>.Build.DiagonalOfDiagonalArray(op.Rule.Weights)))));
        foreach (Batch batch in space.Batches)
        {
            work.LoadMetrics(batch);
            for (int p = 0; p < batch.Operator.Points; p++) work.Values[p] = work.Metrics[p].Jacobian;
            integrals[batch].Apply(work.Values, weights.Of(batch), 1);
        }
        return weights;
    }
}
