using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;

namespace HpcDg.Discretization.Flows;

/// <summary>
/// A streamfunction, interpolated one degree above the tracers and then differentiated. The discrete flow has no
/// divergence, so a uniform tracer stays uniform.
/// </summary>
internal sealed unsafe class SampledStreamfunction(StreamfunctionMotion motion, DgSpace space) : IFlowSampling
{
    readonly PerOperator<ILaneMap> gradients = new(space.Layout, op => op.Derived(nameof(SampledStreamfunction), op => op.Gradient(op.Degree + 1)));

    readonly Dictionary<LineRule, LaneMatrix> alongFace = space.Faces.All.Select(set => set.Rule).Distinct()
        .ToDictionary(rule => rule, rule => new LaneMatrix(new ReferenceLine(rule.Count).Derivative(rule.Points)));

    public IReadOnlyList<Expr> Formulas => [motion.Streamfunction];

    public ReferencePoint[] Samples(ElementOperator op) => ReferenceElement.Of(op.Shape, op.Degree + 1).Nodes;

    public double[] Samples(LineRule rule) => LineRule.Lobatto(rule.Count + 1).Points;

    public void ToVolume(Batch batch, Lanes* samples, Workspace work, Lanes* velocity)
    {
        ElementOperator op = batch.Operator;
        SubtractFirst(samples, op.Shape.Nodes(op.Degree + 1));
        gradients[batch].Apply(samples, velocity, 1, work.Scratch);
        for (int p = 0; p < op.Points; p++) (velocity[p], velocity[op.Points + p]) = (velocity[op.Points + p], -velocity[p]);
    }

    public void ToFaces(FaceSet set, Lanes* samples, Lanes* outflow)
    {
        LaneMatrix derivative = alongFace[set.Rule];
        for (int face = 0; face < set.Faces; face++, samples += set.PointsPerFace + 1, outflow += set.PointsPerFace)
        {
            SubtractFirst(samples, set.PointsPerFace + 1);
            derivative.Apply(samples, outflow, 1);
        }
    }

    /// <summary>Only differences matter, and a large common part would drown them in rounding.</summary>
    static void SubtractFirst(Lanes* samples, int count)
    {
        for (int i = count - 1; i >= 0; i--) samples[i] -= samples[0];
    }
}
