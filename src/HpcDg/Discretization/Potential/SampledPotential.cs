using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Potential;

/// <summary>A streamfunction like any other, but with samples that come from a solve and not from a formula. Making it is collective.</summary>
internal sealed unsafe class SampledPotential(PotentialMotion motion, DgSpace space) : IFlowSampling
{
    /// <summary>A run whose degrees adapt solves once on each partition, unless they rise beyond it.</summary>
    static readonly ConditionalWeakTable<MeshPart, PotentialFlow> Solved = [];

    readonly PotentialFlow flow = FlowOn(motion, space);
    readonly SampledStreamfunction curl = new(new(0), space);
    readonly Dictionary<ElementOperator, double[][]> inside = [];
    readonly Dictionary<LineRule, double[][]> onFace = [];

    public IReadOnlyList<Expr> Formulas => [];

    public ReferencePoint[] Samples(ElementOperator op) => curl.Samples(op);

    public double[] Samples(LineRule rule) => curl.Samples(rule);

    public void ToVolume(Batch batch, Lanes* samples, Workspace work, Lanes* velocity)
    {
        ElementOperator op = batch.Operator;
        double[][] weights = inside.GetValueOrDefault(op)
            ?? (inside[op] = ReferenceElement.Of(op.Shape, flow.Degree).Interpolation(Samples(op)).ToRowArrays());
        for (int lane = 0; lane < Width; lane++) Interpolate(weights, flow.Values[space.Layout.Element(batch, lane)], samples, lane);
        curl.ToVolume(batch, samples, work, velocity);
    }

    public void ToFaces(FaceSet set, Lanes* samples, Lanes* outflow)
    {
        double[][] weights = onFace.GetValueOrDefault(set.Rule)
            ?? (onFace[set.Rule] = new ReferenceLine(flow.Degree).Interpolation(Samples(set.Rule)).ToRowArrays());
        for (int face = 0; face < set.Faces; face++)
        {
            for (int lane = 0; lane < Width; lane++)
            {
                Side side = set.Side(face, lane);
                int[] nodes = ReferenceElement.Of(space.Mesh.Shape(side.Element), flow.Degree).FaceNodes[side.Face];
                Interpolate(weights, Array.ConvertAll(nodes, node => flow.Values[side.Element][node]), samples + face * weights.Length, lane);
            }
        }
        curl.ToFaces(set, samples, outflow);
    }

    /// <summary>Leaves out the first value, as only differences matter. Nothing at all then crosses a wall.</summary>
    static PotentialFlow FlowOn(PotentialMotion motion, DgSpace space)
    {
        if (!Solved.TryGetValue(space.Mesh, out PotentialFlow? flow) || flow.Degree < Math.Min(space.HighestDegree + 1, ReferenceElement.HighestDegree))
            Solved.AddOrUpdate(space.Mesh, flow = new(motion, space.Mesh, space.HighestDegree, space.Ranks));
        return flow;
    }

    static void Interpolate(double[][] weights, double[] values, Lanes* samples, int lane)
    {
        for (int p = 0; p < weights.Length; p++)
        {
            double sum = 0;
            for (int node = 1; node < values.Length; node++) sum += weights[p][node] * (values[node] - values[0]);
            Lane(samples + p, lane) = sum;
        }
    }
}
