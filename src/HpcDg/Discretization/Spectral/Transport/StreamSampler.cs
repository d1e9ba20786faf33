using HpcDg.Discretization.Potential;
using HpcDg.Formulas;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>A streamfunction, interpolated one degree above the tracers and then differentiated. In three dimensions it acts level by level.</summary>
internal sealed unsafe class StreamSampler : IFlowSampler
{
    readonly SpectralSpace space;
    readonly Lattice points;
    readonly TensorMatrix alongR, alongS;
    readonly LatticeFunction? formula;
    readonly PotentialFlow? potential;
    readonly Frame* frames;
    readonly Lanes* solved, scratch;

    public StreamSampler(Expr streamfunction, SpectralSpace space, Arena arena) : this(space.HighestDegree + 1, space, arena) =>
        formula = new([streamfunction], space.Geometry, arena, points.Count);

    public StreamSampler(PotentialFlow potential, SpectralSpace space, Arena arena) : this(potential.Degree, space, arena) => this.potential = potential;

    StreamSampler(int degree, SpectralSpace space, Arena arena)
    {
        (this.space, ReferenceLine own, ReferenceLine finer) = (space, space.Element.Line, new(degree));
        int dimension = space.Element.Dimension;
        points = new(((LineRule[])[finer.Nodes, finer.Nodes, own.Nodes])[..dimension]);
        Matrix<double> value = finer.Interpolation(own.Nodes.Points), slope = finer.Derivative(own.Nodes.Points);
        Matrix<double> same = Matrix<double>.Build.DenseIdentity(own.Nodes.Count);
        (alongR, alongS) = (new(((Matrix<double>[])[slope, value, same])[..dimension]), new(((Matrix<double>[])[value, slope, same])[..dimension]));
        frames = arena.Allocate<Frame>(space.Element.Nodes);
        solved = arena.Allocate<Lanes>(3 * points.Count);
        scratch = solved + points.Count;
    }

    public void SetTime(double time) => formula?.SetTime(time);

    public void Sample(ElementBatch batch, CarryingFlow flow)
    {
        TensorElement element = space.Element;
        Lanes* values = formula is null ? Solved(batch) : formula.Evaluate(batch, points);

        // Only differences matter, and a large common part would drown them in rounding.
        for (int p = points.Count - 1; p >= 0; p--) values[p] -= values[0];
        new Span<Lanes>(flow.Flux, CarryingFlow.Length(element)).Clear();
        alongS.Apply(values, flow.Flux, 1, scratch);
        alongR.Apply(values, flow.Flux + element.Nodes, 1, scratch);
        space.Geometry.Frames(batch, element.Rule, frames);
        for (int n = 0; n < element.Nodes; n++)
        {
            Lanes weight = element.Rule.Weights[n] * frames[n][2].Z;
            flow.Flux[n] *= weight;
            flow.Flux[element.Nodes + n] *= -weight;
        }
        flow.Trace();
    }

    Lanes* Solved(ElementBatch batch)
    {
        for (int i = 0; i < points.Count * Width; i++) Lane(solved + i / Width, i % Width) = potential!.Values[batch.Element(i % Width)][i / Width];
        return solved;
    }
}
