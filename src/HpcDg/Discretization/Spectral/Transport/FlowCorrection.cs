using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>
/// Gives a sampled flow the divergence that it ought to have, so that one without any keeps a uniform tracer uniform and feeds no
/// instability. Sampling leaves a divergence of order h^N. The gradient that takes it away is of order h^(N+1), and is found in each
/// element alone by fast diagonalisation (Lynch, Rice and Thomas 1964, Numer. Math. 6, 185).
/// </summary>
internal sealed unsafe class FlowCorrection
{
    readonly TensorElement element;
    readonly TensorMatrix toModes, fromModes;
    readonly double[] inverses;
    readonly Lanes* excess, modes, scratch;

    public FlowCorrection(TensorElement element, Arena arena)
    {
        this.element = element;
        Matrix<double> slope = element.Normalised(element.Slope);
        Evd<double> line = slope.TransposeThisAndMultiply(slope).Evd(Symmetricity.Symmetric);
        Matrix<double> vectors = line.EigenVectors.MapIndexed((node, _, value) => value / Math.Sqrt(element.Line.Nodes.Weights[node]));
        (toModes, fromModes) = (element.Tensor(vectors.Transpose()), element.Tensor(vectors));

        // The first mode is the constant, on which no gradient acts.
        inverses = [.. Enumerable.Range(0, element.Nodes).Select(mode =>
            mode == 0 ? 0 : 1 / Enumerable.Range(0, element.Dimension).Sum(axis => line.EigenValues[element.Index(mode, axis)].Real))];
        excess = arena.Allocate<Lanes>(5 * element.Nodes);
        modes = excess + element.Nodes;
        scratch = modes + element.Nodes;
    }

    /// <summary>
    /// Changes the flux to agree with the outflows, and sets the convergence. On entry that holds the true divergence times the nodes' masses.
    /// If the outflows do not add up to it, the difference is spread evenly.
    /// </summary>
    public void Apply(CarryingFlow flow)
    {
        int nodes = element.Nodes;
        new Span<Lanes>(flow.Convergence, nodes).CopyTo(new(excess, nodes));
        element.AddConvergence(flow.Flux, excess, scratch);
        for (int face = 0; face < element.Faces.Length; face++)
        {
            for (int k = 0; k < element.FaceNodes; k++) excess[element.Faces[face].Nodes[k]] -= flow.Outflow(face)[k];
        }

        toModes.Apply(excess, modes, 1, scratch);
        for (int mode = 0; mode < nodes; mode++) modes[mode] *= inverses[mode];
        fromModes.Apply(modes, excess, 1, scratch);
        element.Gradient(excess, scratch);
        for (int axis = 0, i = 0; axis < element.Dimension; axis++)
        {
            for (int n = 0; n < nodes; n++, i++) flow.Flux[i] = Fma(All(-element.Rule.Weights[n]), scratch[i], flow.Flux[i]);
        }
        new Span<Lanes>(flow.Convergence, nodes).Clear();
        element.AddConvergence(flow.Flux, flow.Convergence, scratch);
    }
}
