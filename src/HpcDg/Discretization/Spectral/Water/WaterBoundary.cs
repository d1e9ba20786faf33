using System.Runtime.Intrinsics;
using HpcDg.Discretization.Spectral.Transport;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Water;

/// <summary>The water's conditions, imposed weakly by the very fluxes that DG takes. Each method acts on the batch last loaded.</summary>
internal sealed unsafe class WaterBoundary
{
    readonly TensorElement element;
    readonly WaterBatch current;
    readonly BoundaryCondition[] conditions;
    readonly BoundaryPatches all;
    readonly Tally inflow;
    BoundaryPatch[] patches = [];

    /// <summary>Collective.</summary>
    /// <param name="inflow">Has a row for each patch, with the water's total first.</param>
    public WaterBoundary(Problem problem, SpectralSpace space, WaterBatch current, Tally inflow)
    {
        (element, this.current, conditions, this.inflow) = (space.Element, current, [.. problem.Boundaries], inflow);
        Expr[][] formulas = [.. conditions.Zip(Shares(space), (condition, share) => condition.Given.Select(given => given * share).ToArray())];
        all = new(space, formulas, variables: 0, [.. conditions.Select(condition => condition.Data)]);
    }

    public void SetTime(double time) => all.SetTime(time);

    public void Load(ElementBatch batch) => patches = all.Load(batch);

    /// <summary>All bits are set in the lanes of a batch that lie on an elevation boundary.</summary>
    public Lanes HoldsLevel(ElementBatch batch)
    {
        Lanes mask = Lanes.Zero;
        foreach (BoundaryPatch patch in all.Of(batch)) mask |= conditions[patch.Boundary].Type == BoundaryType.Elevation ? patch.Mask : Lanes.Zero;
        return mask;
    }

    /// <summary>Adds to the sums, which are [variable][node], and leaves the outflows with the flow for its tracers.</summary>
    public void Exchange<TWater>(TWater water, CarryingFlow flow, double weight, Lanes* sums) where TWater : struct, IWaterEquations
    {
        int count = element.Nodes;
        for (int p = 0; p < patches.Length; p++)
        {
            (TensorFace face, Lanes mask, BoundaryCondition condition) = (element.Faces[patches[p].Face], patches[p].Mask, conditions[patches[p].Boundary]);
            Lanes* given = all.Values(p), areas = all.Areas(patches[p]), outflow = flow.Outflow(patches[p].Face);
            Lanes total = Lanes.Zero;
            for (int k = 0, stride = condition.Given.Count; k < face.Nodes.Length; k++, given += stride)
            {
                int n = face.Nodes[k];
                (Normal normal, Lanes u, Lanes v) = (current.NormalAt(face, n), current.Velocity[n], current.Velocity[count + n]);
                FaceFlux flux = Flux(condition.Type, water, new(current.Eta[n], current.Depth[n], normal.Across(u, v), normal.Along(u, v)), normal, given);
                Lanes leaving = mask & (areas[k] * flux.Mass);
                sums[n] -= leaving;
                sums[count + n] -= mask & (areas[k] * (normal.X * flux.Across - normal.Y * flux.Along));
                sums[2 * count + n] -= mask & (areas[k] * (normal.Y * flux.Across + normal.X * flux.Along));
                (outflow[k], total) = (Vector512.ConditionalSelect(mask, leaving, outflow[k]), total + leaving);
            }
            if (weight != 0) *inflow.Row(patches[p].Index) -= weight * total;
        }
    }

    /// <summary>
    /// Adds to the velocity's gradient, which is [u, v][axis][node], the jump to what viscosity is given: no flow through a wall, and an exact
    /// boundary's velocity. This is Nitsche's method, as for the species.
    /// </summary>
    public void Lift(Lanes* gradients)
    {
        int count = element.Nodes, block = count * element.Dimension;
        for (int p = 0; p < patches.Length; p++)
        {
            (TensorFace face, BoundaryType type) = (element.Faces[patches[p].Face], conditions[patches[p].Boundary].Type);
            if (type is not (BoundaryType.Wall or BoundaryType.Exact)) continue;
            Lanes* given = all.Values(p), slope = gradients + face.Axis * count;
            foreach (int n in face.Nodes)
            {
                (Lanes x, Lanes y) = (-current.Velocity[n], -current.Velocity[count + n]);
                (x, y) = type == BoundaryType.Wall ? Square(face, n, x, y) : (x + given[1], y + given[2]);
                slope[n] += patches[p].Mask & (face.Sign / element.EndWeight * x);
                slope[block + n] += patches[p].Mask & (face.Sign / element.EndWeight * y);
                given += NodalWater.Variables;
            }
        }
    }

    /// <summary>Lets the part of the viscous flux cross that <see cref="Lift"/> has a velocity for. The sums are [u, v][node].</summary>
    public void Conduct(Lanes* fluxes, Lanes* sums)
    {
        int count = element.Nodes, block = count * element.Dimension;
        foreach (BoundaryPatch patch in patches)
        {
            (TensorFace face, BoundaryType type) = (element.Faces[patch.Face], conditions[patch.Boundary].Type);
            if (type is not (BoundaryType.Wall or BoundaryType.Exact)) continue;
            Lanes* own = fluxes + face.Axis * count;
            foreach (int n in face.Nodes)
            {
                (Lanes x, Lanes y) = type == BoundaryType.Wall ? Square(face, n, own[n], own[block + n]) : (own[n], own[block + n]);
                sums[n] -= patch.Mask & (face.Sign / element.EndWeight * x);
                sums[count + n] -= patch.Mask & (face.Sign / element.EndWeight * y);
            }
        }
    }

    static FaceFlux Flux<TWater>(BoundaryType type, TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations => type switch
        {
            BoundaryType.Wall => WallBoundary.Flux<TWater, Hllc>(water, inner, normal, given),
            BoundaryType.Elevation => ElevationBoundary.Flux<TWater, Hllc>(water, inner, normal, given),
            BoundaryType.Discharge => DischargeBoundary.Flux<TWater, Hllc>(water, inner, normal, given),
            BoundaryType.Radiation => RadiationBoundary.Flux<TWater, Hllc>(water, inner, normal, given),
            _ => ExactBoundary.Flux<TWater, Hllc>(water, inner, normal, given),
        };

    /// <summary>The part of a vector that is square to a face.</summary>
    (Lanes X, Lanes Y) Square(TensorFace face, int node, Lanes x, Lanes y)
    {
        Normal normal = current.NormalAt(face, node);
        return (normal.Across(x, y) * normal.X, normal.Across(x, y) * normal.Y);
    }

    /// <summary>For each boundary, the share of its given value that falls on a unit of its length; 1 if that value is no total.</summary>
    Expr[] Shares(SpectralSpace space)
    {
        if (conditions.All(condition => condition.Spread is null)) return [.. conditions.Select(_ => (Expr)1)];
        var spreads = new BoundaryPatches(space, [.. conditions.Select(condition => new[] { condition.Spread ?? 0 })], variables: 0);
        ExactSum[] totals = [.. conditions.Select(_ => new ExactSum())];
        foreach (ElementBatch batch in space.Batches)
        {
            foreach ((int p, BoundaryPatch patch) in spreads.Load(batch).Index())
            {
                for (int k = 0; k < element.FaceNodes; k++) totals[patch.Boundary].Add(patch.Mask & (spreads.Areas(patch)[k] * spreads.Values(p)[k]), Width);
            }
        }
        return [.. conditions.Zip(ExactSum.Total(space.Ranks, totals), (condition, total) => condition.Spread is { } spread ? spread / total : 1)];
    }
}
