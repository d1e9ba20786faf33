using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>
/// Turns a batch's concentrations and their jumps into h kappa (grad c + lifted jumps) inside it, and its share of the flux through each
/// face. The schemes differ only in how a face is split, and in which lifted jumps the share sees.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Gradients
{
    readonly DiffusionScheme scheme;
    readonly Medium medium;
    readonly Workspace work;
    readonly int count;
    readonly Lanes* derivatives, lifted, normalFluxes;

    public Gradients(DiffusionScheme scheme, Medium medium, Arena arena, Workspace work)
    {
        (this.scheme, this.medium, this.work, count) = (scheme, medium, work, medium.Concentrations.Variables);
        derivatives = arena.Allocate<Lanes>(2 * work.MostPoints * count);
        lifted = arena.Allocate<Lanes>(ShapeGeometry.MostCorners * work.MostPoints * count);
        normalFluxes = arena.Allocate<Lanes>(ShapeGeometry.MostCorners * work.MostPoints * count);
    }

    /// <param name="jumps">The concentration outside less that inside, as [face][point][species].</param>
    /// <param name="inside">Gets the contravariant flux, as [r or s][point][species].</param>
    /// <param name="shares">Gets the flux inward times half the face's length, as [face][point][species].</param>
    public void Compute(Batch batch, Lanes* jumps, FaceSplits splits, Lanes* inside, Lanes* shares)
    {
        DiffusionElement element = medium.Elements[batch];
        ElementOperator op = element.Gauss;
        (nint species, nint points) = (count, op.FaceRule.Count);
        for (nint face = 0, i = 0; face < op.Faces; face++)
        {
            for (nint p = 0; p < points; p++)
            {
                for (nint k = 0; k < species; k++, i++) shares[i] = splits[face, k].Weight * jumps[i];
            }
        }
        element.Lift(shares, lifted, count);
        element.Gradient.Apply(medium.Concentrations.Of(batch), derivatives, count, work.Scratch);

        work.LoadMetrics(batch, op.Rule);
        AtPoints(element, medium.Coefficients(batch), inside);
        if (scheme == DiffusionScheme.Cdg) AddOwnJumps(element, medium.Coefficients(batch), splits);

        element.Trace(normalFluxes, shares, count);
        for (nint face = 0, i = 0; face < op.Faces; face++)
        {
            for (nint p = 0; p < points; p++)
            {
                for (nint k = 0; k < species; k++, i++) shares[i] = Fma(splits[face, k].Weight, shares[i], splits[face, k].Penalty * jumps[i]);
            }
        }
    }

    /// <summary>LDG's faces see all lifted jumps, and through them the neighbours' neighbours. IP's see none.</summary>
    void AtPoints(DiffusionElement element, Lanes* coefficients, Lanes* inside)
    {
        (Metrics metrics, ReferencePoint[] normals, bool seesJumps) = (work.Metrics, element.Normals, scheme == DiffusionScheme.Ldg);
        nint points = element.Gauss.Points, block = points * count;
        for (nint p = 0, i = 0; p < points; p++)
        {
            var tensor = new MetricTensor(metrics[p]);
            for (nint end = i + count; i < end; i++)
            {
                Lanes plainR = derivatives[i], plainS = derivatives[block + i], r = plainR, s = plainS, coefficient = coefficients[i];
                Lanes* jump = lifted + i, flux = normalFluxes + i;
                foreach (ref readonly ReferencePoint normal in normals.AsSpan())
                {
                    (r, s) = (Fma(All(normal.R), *jump, r), Fma(All(normal.S), *jump, s));
                    jump += block;
                }
                Lanes fluxR = inside[i] = coefficient * tensor.R(r, s), fluxS = inside[block + i] = coefficient * tensor.S(r, s);
                if (!seesJumps) (fluxR, fluxS) = (coefficient * tensor.R(plainR, plainS), coefficient * tensor.S(plainR, plainS));
                foreach (ref readonly ReferencePoint normal in normals.AsSpan())
                {
                    *flux = Fma(All(normal.R), fluxR, normal.S * fluxS);
                    flux += block;
                }
            }
        }
    }

    /// <summary>
    /// A face of CDG sees its own lifted jump alone. What LDG would couple it with is moved onto the diagonal,
    /// which makes the scheme stable on any mesh.
    /// </summary>
    void AddOwnJumps(DiffusionElement element, Lanes* coefficients, FaceSplits splits)
    {
        (Metrics metrics, ReferencePoint[] normals, ElementOperator op) = (work.Metrics, element.Normals, element.Gauss);
        nint block = op.Points * count;
        for (int k = 0; k < count; k++)
        {
            for (int face = 0; face < op.Faces; face++)
            {
                Lanes diagonal = default;
                for (nint p = 0, i = k; p < op.Points; p++, i += count)
                {
                    if (p == 0 || !op.Shape.IsSimplex)
                    {
                        (var tensor, diagonal) = (new MetricTensor(metrics[p]), default);
                        for (int g = 0; g < op.Faces; g++)
                            diagonal += IfPositive(splits[g, k].Weight, Abs(tensor.Between(normals[face], normals[g])), default);
                    }
                    normalFluxes[face * block + i] += coefficients[i] * diagonal * lifted[face * block + i];
                }
            }
        }
    }
}
