using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>
/// Where the water's flow is not resolved, it feeds a tracer's variance within an element faster than upwinding takes it away.
/// The element is then stirred towards its own mean concentration. Resolved flow is left alone.
/// </summary>
internal sealed unsafe class Stirring(Flow flow, Workspace work)
{
    /// <summary>How much an uneven height, through which c = (h c) / h aliases, counts beside a mismatch of the mass fluxes.</summary>
    const double UnevennessShare = 0.25;

    /// <summary>Upwinding deals with a mismatch of up to this share of the flow through the faces.</summary>
    const double Harmless = 0.005;

    /// <summary>Adds to the current batch's sources, once its face fluxes are final. A stage stirs no further than to the mean.</summary>
    public void Add(Batch batch, FaceSet faces, Lanes* fluxes)
    {
        ElementOperator op = batch.Operator;
        if (op.Degree == 0) return;
        int variables = work.Variables;
        Lanes* height = work.Values, depth = flow.Depth(batch), state = work.State, sources = work.Terms + 2 * op.Points * variables;
        Lanes least = All(double.MaxValue), most = default, crossing = default;
        for (int p = 0; p < op.Points; p++)
        {
            height[p] = depth[p] + state[p * variables];
            (least, most) = (Min(least, height[p]), Max(most, height[p]));
        }
        for (int face = 0, p = 0; face < op.Faces; face++)
        {
            foreach (double weight in op.FaceRule.Weights) crossing += weight * Abs(fluxes[p++ * variables]);
        }
        Lanes unevenness = Lanes.One, spread = (most - least) / (most + least);
        for (int n = 0; n <= op.Degree; n++) unevenness *= spread;

        Lanes excess = flow.Mismatch(faces, fluxes) + (UnevennessShare * unevenness - All(Harmless)) * crossing;
        Lanes stirred = Vector512.AndNot(Vector512.GreaterThan(excess, Lanes.Zero), work.Exposure.Thin);
        if (!Any(stirred)) return;

        // The factor is the constant of the trace inequality, by which what happens on the faces weighs on the variance.
        Lanes inverseVolume = Lanes.One / work.Integral(op.Rule, height, 1);
        Lanes rate = stirred & Min((op.Degree + 1) * (op.Degree + 2) / 2 * inverseVolume * excess, Lanes.One / work.Step);
        Metrics metrics = work.Metrics;
        for (int v = flow.Variables; v < variables; v++)
        {
            Lanes mean = work.Integral(op.Rule, state + v, variables) * inverseVolume;
            for (int p = 0, i = v; p < op.Points; p++, i += variables) sources[i] += rate * metrics[p].Jacobian * (mean * height[p] - state[i]);
        }
    }
}
