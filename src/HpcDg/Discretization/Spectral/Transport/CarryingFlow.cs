namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>The flow of one batch, in one stretch of memory. All of it is linear in the velocity.</summary>
internal readonly unsafe struct CarryingFlow(Lanes* start, TensorElement element)
{
    /// <summary>The contravariant velocity times the nodes' weights, as [axis][node].</summary>
    public Lanes* Flux => start;

    /// <summary>What the flux brings to each node, by <see cref="TensorElement.AddConvergence"/>.</summary>
    public Lanes* Convergence => start + element.Dimension * element.Nodes;

    public static int Length(TensorElement element) => (element.Dimension + 1) * element.Nodes + element.Faces.Length * element.FaceNodes;

    /// <summary>The volume that leaves in unit time at each node of a face. The element across the face has the opposite.</summary>
    public Lanes* Outflow(int face) => Convergence + element.Nodes + face * element.FaceNodes;

    /// <summary>Takes the outflows of the faces from the flux.</summary>
    public void Trace()
    {
        for (int index = 0; index < element.Faces.Length; index++)
        {
            (int axis, int sign, int[] nodes) = element.Faces[index];
            for (int k = 0; k < nodes.Length; k++) Outflow(index)[k] = sign / element.EndWeight * Flux[axis * element.Nodes + nodes[k]];
        }
    }
}

/// <summary>A way of finding the flow of a batch from what the case gives.</summary>
internal interface IFlowSampler
{
    void SetTime(double time);

    /// <summary>Writes the flux, the outflows and the divergence, as <see cref="FlowCorrection.Apply"/> takes them.</summary>
    void Sample(ElementBatch batch, CarryingFlow flow);
}
