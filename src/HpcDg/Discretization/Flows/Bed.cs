using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Formulas;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Flows;

/// <summary>The depth as a polynomial of each element's degree, and its values wherever a stage needs them.</summary>
internal sealed unsafe class Bed
{
    /// <summary>How far, as a share of its least nodal depth, an element's bed may rise between the nodes.</summary>
    const double Overshoot = 0.1;

    /// <summary>A node is sampled again this share of the way to the centre, to see whether it stands on a step.</summary>
    const double Nudge = 1e-8;

    /// <summary>Depths on the two sides of a face that differ by less than this share are the same.</summary>
    const double Rounding = 1e-14;

    readonly Field inside, outside;
    readonly bool[] stepped;

    /// <summary>Collective.</summary>
    public Bed(Expr depth, DgSpace space, Workspace work)
    {
        Nodal = space.NewField(1);
        AtPoints = new(space.Arena, space.Layout.PointRows, 1);
        inside = new(space.Arena, space.Faces.PointRows, 1);
        outside = new(space.Arena, space.Faces.PointRows, 1);
        stepped = new bool[space.Faces.PointRows];

        var formula = new PlaceFunction([depth], time: 0);
        var probes = new PerOperator<Probes>(space.Layout, op => op.Derived(nameof(Bed), op => new Probes(op)));
        foreach (Batch batch in space.Batches)
        {
            ElementOperator op = batch.Operator;
            Lanes* nodal = Nodal.Of(batch);
            formula.Evaluate(space.Geometry, batch, op.Element.Nodes, nodal, work.Room);
            if (op.Degree > 0 && depth != Physics.Symbols.Depth && depth.Constant is null)
            {
                formula.Evaluate(space.Geometry, batch, probes[batch].InsideNodes, work.Values, work.Room);
                KeepStepsSharp(nodal, work.Values, op.Nodes);
                if (op.Degree > 1) LimitOvershoot(nodal, op, probes[batch], work);
            }
            op.Interpolation.Apply(nodal, AtPoints.Row(batch.FirstPoint), 1, work.Scratch);
            if (space.MeanDepths is { } means && depth.Constant is null) KeepMean(batch, means, space.Layout, work);
        }

        Halo.Exchange exchange = space.Halo.For(space.Arena, 1);
        exchange.Start(Nodal);
        exchange.Finish();
        foreach (FaceSet set in space.Faces.All)
        {
            Lanes* inner = inside.Row(set.FirstPoint), outer = outside.Row(set.FirstPoint);
            set.Trace(Nodal, inner, outer, work.Scratch);
            for (int p = 0; p < set.Points; p++)
            {
                outer[p] = IfPositive(Abs(outer[p] - inner[p]) - Rounding * Abs(inner[p]), outer[p], inner[p]);
                stepped[set.FirstPoint] |= outer[p] != inner[p];
            }
        }
    }

    public Field Nodal { get; }

    public Field AtPoints { get; }

    /// <summary>The depth inside the points of a face set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* Inside(FaceSet set) => inside.Row(set.FirstPoint);

    public bool IsStepped(FaceSet set) => stepped[set.FirstPoint];

    /// <summary>Most beds are continuous, and a stage then reads one table for both sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* Outside(FaceSet set) => (stepped[set.FirstPoint] ? outside : inside).Row(set.FirstPoint);

    /// <summary>Lifts or lowers the bed of each element as a whole.</summary>
    void KeepMean(Batch batch, double[] means, BatchLayout layout, Workspace work)
    {
        ElementOperator op = batch.Operator;
        Lanes* nodal = Nodal.Of(batch), atPoints = AtPoints.Row(batch.FirstPoint);
        Lanes wanted = default;
        for (int lane = 0; lane < Width; lane++) Lane(&wanted, lane) = means[layout.Element(batch, lane)];
        work.LoadMetrics(batch);
        Lanes shift = wanted - work.Integral(op.Rule, atPoints, 1) / work.Area(op.Rule);
        for (int n = 0; n < op.Nodes; n++) nodal[n] += IfPositive(Abs(shift) - Rounding * Abs(wanted), shift, default);
        op.Interpolation.Apply(nodal, atPoints, 1, work.Scratch);
    }

    /// <summary>A step along a face belongs between the elements, so a node that stands on one takes the depth on its own side.</summary>
    static void KeepStepsSharp(Lanes* nodal, Lanes* inside, int nodes)
    {
        Lanes range = Lanes.Zero;
        for (int n = 0; n < nodes; n++) range = Max(range, Abs(nodal[n] - inside[0]));
        for (int n = 0; n < nodes; n++) nodal[n] = IfPositive(Abs(inside[n] - nodal[n]) - 1e-3 * range, inside[n], nodal[n]);
    }

    /// <summary>
    /// Through a kink, such as that of max(depth, 1), a polynomial can rise out of the water between its nodes.
    /// It is then drawn towards the plane through its corners, just far enough.
    /// </summary>
    static void LimitOvershoot(Lanes* nodal, ElementOperator op, Probes probes, Workspace work)
    {
        Lanes* curved = work.Inner, straight = work.Outer, flattened = work.Rates;
        Lanes least = nodal[0], keep = Lanes.One;
        for (int n = 1; n < op.Nodes; n++) least = Min(least, nodal[n]);
        probes.Straighten.Apply(nodal, flattened, 1);
        probes.Everywhere.Apply(nodal, curved, 1);
        probes.Everywhere.Apply(flattened, straight, 1);

        Lanes floor = (1 - Overshoot) * least;
        for (int p = 0; p < op.Points + op.FacePoints; p++)
            keep = Min(keep, IfPositive(Min(least, floor - curved[p]), (straight[p] - floor) / (straight[p] - curved[p]), Lanes.One));
        for (int n = 0; n < op.Nodes; n++) nodal[n] += (Lanes.One - keep) * (flattened[n] - nodal[n]);
    }

    sealed class Probes
    {
        public Probes(ElementOperator op)
        {
            (Shape shape, ReferenceElement element, ReferencePoint centre) = (op.Shape, op.Element, op.Shape.Centre);
            IEnumerable<int> faces = Enumerable.Range(0, op.Faces);
            InsideNodes = [.. element.Nodes.Select(p => new ReferencePoint(p.R + Nudge * (centre.R - p.R), p.S + Nudge * (centre.S - p.S)))];
            Everywhere = new(element.Interpolation([.. op.Rule.Points, .. faces.SelectMany(f => op.FaceRule.Points.Select(x => shape.OnFace(f, x)))]));
            Straighten = new(
                Matrix<double>.Build.Dense(op.Nodes, op.Faces, (node, corner) => shape.CornerWeight(corner, element.Nodes[node])),
                [new(Enumerable.Range(0, op.Nodes), element.FaceNodes.Select(nodes => nodes[0]))]);
        }

        public ReferencePoint[] InsideNodes { get; }

        /// <summary>To all points of the element and of its faces.</summary>
        public LaneMatrix Everywhere { get; }

        /// <summary>To the linear or bilinear function with the same corners.</summary>
        public LaneMatrix Straighten { get; }
    }
}
