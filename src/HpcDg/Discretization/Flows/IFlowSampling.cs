using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Flows;

/// <summary>Where the formulas of a given flow are sampled, and how the samples become fluxes.</summary>
internal unsafe interface IFlowSampling
{
    IReadOnlyList<Expr> Formulas { get; }

    ReferencePoint[] Samples(ElementOperator op);

    double[] Samples(LineRule rule);

    /// <summary>The contravariant velocity at the current batch's points, as [r][s].</summary>
    void ToVolume(Batch batch, Lanes* samples, Workspace work, Lanes* velocity);

    /// <summary>The outward velocity at each point, times half the face's length.</summary>
    void ToFaces(FaceSet set, Lanes* samples, Lanes* outflow);
}
