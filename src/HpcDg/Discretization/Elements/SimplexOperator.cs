using System.Runtime.CompilerServices;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Elements;

/// <summary>Where the Jacobian is constant, one matrix integrates all terms, and the result is divided by that constant.</summary>
internal abstract unsafe class SimplexOperator(ReferenceElement element, Integration integration, Cubature rule) : ElementOperator(element, integration, rule)
{
    /// <summary>From the terms to the nodes.</summary>
    protected LaneMatrix Plain { get; init; } = null!;

    /// <summary>The same, if it is faster so.</summary>
    protected MirroredMatrix? Mirrored { get; init; }

    /// <summary>In the strong form, from the terms to the element's own flux through its faces.</summary>
    protected LaneMatrix? OwnFluxes { get; init; }

    public override Matrix<double> Integrals()
    {
        Matrix<double> whole = Plain.ToMatrix(Nodes, 3 * Points + FacePoints);
        return OwnFluxes is null ? whole : whole - whole.SubMatrix(0, Nodes, 3 * Points, FacePoints) * OwnFluxes.ToMatrix(FacePoints, whole.ColumnCount);
    }

    public override void Integrate(Lanes* terms, Metric* metrics, Lanes* rates, int variables, Lanes* scratch)
    {
        Sum(terms, rates, variables, scratch);
        Lanes scale = metrics->InverseJacobian;
        for (Lanes* end = rates + Nodes * variables; rates < end; rates++) *rates *= scale;
    }

    public override void Integrate(Lanes* terms, Metric* metrics, Lanes* rates, int variables, Lanes* scratch, ref Lanes factor)
    {
        factor *= metrics->InverseJacobian;
        Sum(terms, rates, variables, scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Sum(Lanes* terms, Lanes* sums, int variables, Lanes* scratch)
    {
        if (OwnFluxes is not null)
        {
            OwnFluxes.Apply(terms, scratch, variables);
            SubtractOwnFlux(terms, scratch, variables);
        }
        if (Mirrored is null) Plain.Apply(terms, sums, variables);
        else Mirrored.Apply(terms, sums, variables, scratch: terms);
    }
}
