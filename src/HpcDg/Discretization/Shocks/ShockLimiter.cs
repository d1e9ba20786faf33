using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Numerics;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Shocks;

/// <summary>
/// Where there is a bore, scales the modes and keeps the mean (Giraldo and Warburton 2008, eq. 24). The paper drops all other modes; this keeps
/// as much of the linear ones as stays within what the neighbours show on the faces. It acts on eta, and on each other variable's departure
/// from one velocity or concentration, so a lake at rest and a uniform tracer stay as they are.
/// </summary>
internal sealed unsafe class ShockLimiter
{
    /// <summary>A slope goes only this share of the way to a neighbour's value. All the way, the two could follow each other out of range.</summary>
    const double Reach = 0.9;

    readonly ShockDetector detector;
    readonly Flow flow;
    readonly Workspace work;
    readonly bool isLinear;
    readonly PerOperator<ILaneMap> linearModes;

    /// <summary>For each field: its range across the faces, its mean, and the mean of its linear modes.</summary>
    readonly Lanes* low, high, mean, offset;

    Lanes troubled;

    /// <summary>Collective.</summary>
    public ShockLimiter(WaterMotion water, DgSolution solution)
    {
        (detector, flow, work, isLinear) = (new(water, solution), solution.Flow, solution.Work, water.Linear);
        linearModes = new(solution.Space.Layout, op => op.ModalScaling(degree => degree <= 1 ? 1 : 0));
        low = solution.Space.Arena.Allocate<Lanes>(4 * work.Variables);
        high = low + work.Variables;
        mean = high + work.Variables;
        offset = mean + work.Variables;
    }

    /// <summary>Looks for bores in the current batch, once its face fluxes are final.</summary>
    public void Detect(Batch batch, BatchFaces faces, Lanes* fluxes)
    {
        troubled = batch.Operator.Degree > 0 ? detector.Find(batch, faces, fluxes) : default;
        if (Any(troubled)) FindRanges(faces);
    }

    /// <summary>Limits the batch's new state where they were.</summary>
    public void Apply(Batch batch, Lanes* state)
    {
        if (!Any(troubled)) return;
        (ElementOperator op, int variables) = (batch.Operator, work.Variables);
        Lanes* depth = flow.Bed!.Of(batch), departure = work.Inner, slope = work.Outer;
        Lanes area = work.Area(op.Rule), meanDepth = work.Integral(op.Rule, flow.Depth(batch), 1) / area;
        FindMeans(op, state, area, mean);
        Lanes limited = isLinear ? troubled : troubled & Vector512.GreaterThan(meanDepth + mean[0], Lanes.Zero);
        for (int v = 1; v < variables; v++) mean[v] /= Carrier(v, mean[0], meanDepth);

        for (int n = 0, i = 0; n < op.Nodes; n++)
        {
            for (int v = 0; v < variables; v++, i++) departure[i] = state[i] - mean[v] * Carrier(v, state[n * variables], depth[n]);
        }
        linearModes[batch].Apply(departure, slope, variables, work.Scratch);
        // On a quad that is not a parallelogram, the dropped modes carried some of the content.
        FindMeans(op, slope, area, offset);
        for (int i = 0; i < op.Nodes * variables; i++) slope[i] -= offset[i % variables];

        for (int v = 0; v < variables; v++)
        {
            Lanes kept = Kept(v, op.Nodes, slope, state, depth);
            for (int n = 0, i = v; n < op.Nodes; n++, i += variables)
                state[i] = Where(limited, Fma(kept, slope[i], mean[v] * Carrier(v, state[n * variables], depth[n])), state[i]);
        }
    }

    /// <summary>A conserved variable over its field.</summary>
    Lanes Carrier(int variable, Lanes eta, Lanes depth) => variable == 0 ? Lanes.One : variable < 3 && isLinear ? depth : depth + eta;

    void FindMeans(ElementOperator op, Lanes* nodal, Lanes area, Lanes* means)
    {
        Lanes* atPoints = op.AtPoints(nodal, work.Primitives, work.Variables, work.Scratch);
        for (int v = 0; v < work.Variables; v++) means[v] = work.Integral(op.Rule, atPoints + v, work.Variables) / area;
    }

    /// <summary>The share of a variable's slope that leaves its field within range at all nodes. For any but eta, eta must be final.</summary>
    Lanes Kept(int v, int nodes, Lanes* slope, Lanes* state, Lanes* depth)
    {
        Lanes share = Lanes.One;
        for (int n = 0, i = 0; n < nodes; n++, i += work.Variables)
        {
            Lanes wanted = slope[i + v], carrier = Carrier(v, state[i], depth[n]);
            Lanes room = Reach * Max(Lanes.Zero, carrier) * Max(Lanes.Zero, IfPositive(wanted, high[v] - mean[v], mean[v] - low[v]));
            share = IfPositive(share * Abs(wanted) - room, room / Abs(wanted), share);
        }
        return share;
    }

    /// <summary>A boundary or another degree shows nothing here, so it allows no slope of its own.</summary>
    void FindRanges(BatchFaces faces)
    {
        Lanes* outer = work.Outer;
        for (int v = 0; v < work.Variables; v++) (low[v], high[v]) = (All(double.MaxValue), All(double.MinValue));
        for (int face = 0, p = 0; face < faces.Faces; face++)
        {
            (Normal normal, Lanes hidden) = (faces.Geometry[face].Normal, default);
            foreach (Patch patch in faces.Patches) Lane(&hidden, patch.Lane) += patch.Face == face ? 1 : 0;
            for (int end = p + faces.PointsPerFace; p < end; p++, outer += work.Variables)
            {
                Widen(0, outer[0], hidden);
                Widen(1, normal.X * outer[1] - normal.Y * outer[2], hidden);
                Widen(2, normal.Y * outer[1] + normal.X * outer[2], hidden);
                Lanes scale = work.FaceCarriage[p].OuterInverseHeight;
                for (int v = 3; v < work.Variables; v++) Widen(v, outer[v] * scale, IfPositive(scale, hidden, Lanes.One));
            }
        }
    }

    void Widen(int v, Lanes value, Lanes hidden) =>
        (low[v], high[v]) = (IfPositive(hidden, low[v], Min(low[v], value)), IfPositive(hidden, high[v], Max(high[v], value)));
}
