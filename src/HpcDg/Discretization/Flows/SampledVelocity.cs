using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;

namespace HpcDg.Discretization.Flows;

/// <summary>A velocity, taken at the very points where it is needed.</summary>
internal sealed unsafe class SampledVelocity(VelocityMotion motion) : IFlowSampling
{
    public IReadOnlyList<Expr> Formulas => [motion.U, motion.V];

    public ReferencePoint[] Samples(ElementOperator op) => op.Rule.Points;

    public double[] Samples(LineRule rule) => rule.Points;

    public void ToVolume(Batch batch, Lanes* samples, Workspace work, Lanes* velocity)
    {
        Metrics metrics = work.Metrics;
        for (int p = 0, points = batch.Operator.Points; p < points; p++, samples += 2)
            (velocity[p], velocity[points + p]) = (metrics[p].R(samples[0], samples[1]), metrics[p].S(samples[0], samples[1]));
    }

    public void ToFaces(FaceSet set, Lanes* samples, Lanes* outflow)
    {
        for (FaceGeometry* face = set.Geometry; face < set.Geometry + set.Faces; face++)
        {
            for (int p = 0; p < set.PointsPerFace; p++, samples += 2) *outflow++ = face->HalfLength * face->Normal.Across(samples[0], samples[1]);
        }
    }
}
