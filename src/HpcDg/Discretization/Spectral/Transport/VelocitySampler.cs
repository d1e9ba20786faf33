using HpcDg.Formulas;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>A velocity, taken at the nodes. What passes through each face is integrated far more finely, and the divergence is the formulas' own.</summary>
internal sealed unsafe class VelocitySampler : IFlowSampler
{
    /// <summary>Beyond the degree. So many Gauss points integrate to rounding a wave that is two elements long.</summary>
    const int ExtraPoints = 7;

    readonly SpectralSpace space;
    readonly TensorElement element;
    readonly Lattice gauss;
    readonly Lattice[] fineFaces, faces;
    readonly TensorMatrix toNodes;
    readonly LatticeFunction velocity, divergence;
    readonly Frame* frames;
    readonly Lanes* scratch;

    /// <param name="components">One for each axis.</param>
    public VelocitySampler(Expr[] components, SpectralSpace space, Arena arena)
    {
        (this.space, element) = (space, space.Element);
        gauss = Lattice.Of(LineRule.Gauss(element.Degree + 1), element.Dimension);
        fineFaces = [.. element.Faces.Select(Lattice.Of(LineRule.Gauss(element.Degree + ExtraPoints), element.Dimension).On)];
        faces = [.. element.Faces.Select(element.Rule.On)];
        toNodes = element.Tensor(element.Line.Interpolation(gauss[0].Points).Inverse());

        int points = Math.Max(element.Nodes, fineFaces[0].Count);
        Expr spreading = components.Select((component, axis) => component.Derivative(SpectralGeometry.PlaceNames[axis])).Aggregate((a, b) => a + b);
        (velocity, divergence) = (new(components, space.Geometry, arena, points), new([spreading], space.Geometry, arena, points));
        frames = arena.Allocate<Frame>(points);
        scratch = arena.Allocate<Lanes>(2 * element.Nodes);
    }

    public void SetTime(double time)
    {
        velocity.SetTime(time);
        divergence.SetTime(time);
    }

    public void Sample(ElementBatch batch, CarryingFlow flow)
    {
        // A node may fall on the very centre of a vortex. The faces see a formula that is wrong more widely.
        Lanes* values = Load(batch, element.Rule);
        for (int i = 0; i < element.Nodes * element.Dimension; i++) values[i] &= IsFinite(values[i]);
        for (int axis = 0, i = 0; axis < element.Dimension; axis++)
        {
            for (int n = 0; n < element.Nodes; n++) flow.Flux[i++] = element.Rule.Weights[n] * Contravariant(values, n, axis);
        }
        flow.Trace();
        for (int face = 0; face < faces.Length; face++) Refine(batch, face, flow.Outflow(face));

        // Gauss points keep clear of the faces, where a root's slope may be infinite.
        values = divergence.Evaluate(batch, gauss);
        for (int p = 0; p < gauss.Count; p++) values[p] &= IsFinite(values[p]);
        toNodes.Apply(values, flow.Convergence, 1, scratch);
        for (int n = 0; n < element.Nodes; n++) flow.Convergence[n] *= space.MassOf(batch)[n];
    }

    /// <summary>Shifts a face's outflows so that they add up to the true one.</summary>
    void Refine(ElementBatch batch, int face, Lanes* outflow)
    {
        ((int axis, int sign, _), double[] fine, double[] weights) = (element.Faces[face], fineFaces[face].Weights, faces[face].Weights);
        Lanes* values = Load(batch, fineFaces[face]);
        Lanes missing = Lanes.Zero;
        for (int p = 0; p < fine.Length; p++) missing = Fma(All(sign * fine[p]), Contravariant(values, p, axis), missing);
        for (int k = 0; k < weights.Length; k++) missing -= outflow[k];
        for (int k = 0; k < weights.Length; k++) outflow[k] += weights[k] / (1 << (element.Dimension - 1)) * missing;
    }

    Lanes* Load(ElementBatch batch, Lattice points)
    {
        space.Geometry.Frames(batch, points, frames);
        return velocity.Evaluate(batch, points);
    }

    Lanes Contravariant(Lanes* values, int point, int axis)
    {
        int dimension = element.Dimension;
        values += point * dimension;
        return frames[point].Section(axis).Dot(new(values[0], dimension > 1 ? values[1] : default, dimension > 2 ? values[2] : default));
    }
}
