using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Shocks;

/// <summary>
/// The detector of Krivodonova et al. (2004), as Giraldo and Warburton (2008) use it: where the flow is smooth, the jump in what enters an
/// element is of order size^(N + 1), and at a bore of order 1, so size^((N + 1) / 2) tells them apart. The jump is read from the difference
/// between the numerical mass flux and the element's own, which every kind of face has. Sizes are shares of the mesh's extent.
/// </summary>
internal sealed unsafe class ShockDetector
{
    /// <summary>A jump of less than this share of the height is no bore, however fine the mesh and however high the order.</summary>
    const double Weakest = 2e-3;

    /// <summary>Where the flow spreads, a jump must be this many times as great. Limiting makes jumps, and would otherwise terrace a fan.</summary>
    const double FanFactor = 10;

    readonly Flow flow;
    readonly Workspace work;
    readonly WaterMotion water;

    /// <summary>For each batch: the difference of the fluxes that marks a bore, over H sqrt(g H).</summary>
    readonly Lanes* thresholds;

    /// <summary>Collective.</summary>
    public ShockDetector(WaterMotion water, DgSolution solution)
    {
        (flow, work, this.water, DgSpace space) = (solution.Flow, solution.Work, water, solution.Space);
        double extent = space.Extent();
        thresholds = space.Arena.Allocate<Lanes>(space.Batches.Length);
        foreach (Batch batch in space.Batches)
        {
            (ElementOperator op, Lanes perimeter) = (batch.Operator, space.Faces.OfBatch[batch.Index].Perimeter);
            work.LoadMetrics(batch);
            Lanes root = Sqrt(2 * space.Mesh.Dimension / extent * work.Area(op.Rule) / perimeter), jump = root;
            for (int n = 0; n < op.Degree; n++) jump *= root;

            // Half of the perimeter lets waves in, and a jump changes the flux by half its height times their speed.
            thresholds[batch.Index] = 0.25 * perimeter * Max(jump, All(Weakest));
        }
    }

    /// <summary>The lanes of the current batch that hold a bore, once its face fluxes are final. Those on a shore are level already.</summary>
    public Lanes Find(Batch batch, FaceSet faces, Lanes* fluxes)
    {
        Lanes* depth = flow.Depth(batch);
        Lanes deepest = default, mismatch = flow.Mismatch(faces, fluxes) / thresholds[batch.Index];
        for (int p = 0; p < batch.Operator.Points; p++) deepest = Max(deepest, water.Linear ? depth[p] : depth[p] + work.State[p * work.Variables]);
        Lanes squared = mismatch * mismatch / (water.Gravity * deepest * deepest * deepest);
        Lanes jumps = Vector512.AndNot(Vector512.GreaterThan(squared, Lanes.One), work.Exposure.Shore);
        return Any(jumps) ? jumps & Vector512.GreaterThan(squared, IfPositive(Spreading(faces), All(FanFactor * FanFactor), Lanes.One)) : default;
    }

    /// <summary>The integral of the divergence of the velocity, from what the neighbours show.</summary>
    Lanes Spreading(FaceSet faces)
    {
        Lanes sum = default;
        for (int face = 0; face < faces.Faces; face++)
            sum += faces.Geometry[face].HalfLength * faces.Sum(work.Outer + face * faces.PointsPerFace * work.Variables + 1, work.Variables);
        return sum;
    }
}
