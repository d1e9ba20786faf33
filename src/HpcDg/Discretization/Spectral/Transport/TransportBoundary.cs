using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>
/// The conditions of the species, all imposed weakly, so that no node is special and the budgets see every flux. Each method acts on one
/// variable of the batch last loaded.
/// </summary>
internal sealed unsafe class TransportBoundary(Problem problem, SpectralSpace space)
{
    readonly TensorElement element = space.Element;
    readonly int species = problem.Species.Count, first = problem.Fields.Count - problem.Species.Count;
    readonly DiffusiveCondition[][] conditions = [.. problem.Boundaries.Select(boundary => boundary.Diffusion.ToArray())];

    readonly BoundaryPatches all = new(
        space, [.. problem.Boundaries.Select(b => b.Inflow.Concat(b.Diffusion.Select(condition => condition.Given)).ToArray())], problem.Fields.Count);

    BoundaryPatch[] patches = [];
    double weight;
    Lanes* heights;

    public Tally Inflow => all.Inflow;

    public void SetTime(double time) => all.SetTime(time);

    /// <param name="counted">The time for which the fluxes count in the budgets.</param>
    /// <param name="water">Its height at the nodes, or null without any.</param>
    public void Load(ElementBatch batch, double counted, Lanes* water)
    {
        (patches, weight) = (all.Load(batch), counted);
        heights = water;
    }

    /// <summary>Adds the upwind flux.</summary>
    public void Carry(int variable, CarryingFlow flow, Lanes* values, Lanes* shares)
    {
        for (int p = 0; p < patches.Length; p++)
        {
            Lanes* outflow = flow.Outflow(patches[p].Face), entering = all.Values(p) + variable;
            int[] nodes = element.Faces[patches[p].Face].Nodes;
            Lanes total = Lanes.Zero;
            for (int k = 0; k < nodes.Length; k++)
                total += Give(patches[p], -outflow[k] * IfPositive(-outflow[k], entering[2 * species * k], values[nodes[k]]), shares + nodes[k]);
            Count(patches[p], variable, total);
        }
    }

    /// <summary>
    /// Adds the jump to a given value to the gradient, as Bassi and Rebay (1997) lift it. This is Nitsche's method with the least penalty
    /// that is stable: symmetric, and hardly stiffer than the elements themselves.
    /// </summary>
    public void Lift(int variable, Lanes* values, Lanes* gradient)
    {
        for (int p = 0; p < patches.Length; p++)
        {
            if (!conditions[patches[p].Boundary][variable].IsValue) continue;
            (int axis, int sign, int[] nodes) = element.Faces[patches[p].Face];
            Lanes* given = all.Values(p) + species + variable, slope = gradient + axis * element.Nodes;
            for (int k = 0; k < nodes.Length; k++)
                slope[nodes[k]] += patches[p].Mask & (sign / element.EndWeight * (given[2 * species * k] - values[nodes[k]]));
        }
    }

    /// <summary>Adds the diffusive flux: the element's own where a value is given, and otherwise the given one.</summary>
    public void Conduct(int variable, Lanes* flux, Lanes* shares)
    {
        for (int p = 0; p < patches.Length; p++)
        {
            DiffusiveCondition condition = conditions[patches[p].Boundary][variable];
            if (!condition.IsValue && !condition.IsSource) continue;
            (int axis, int sign, int[] nodes) = element.Faces[patches[p].Face];
            Lanes* given = all.Values(p) + species + variable, own = flux + axis * element.Nodes, areas = all.Areas(patches[p]);
            Lanes total = Lanes.Zero;
            for (int k = 0; k < nodes.Length; k++)
            {
                Lanes section = heights is null ? areas[k] : areas[k] * heights[nodes[k]];
                Lanes inward = condition.IsValue ? -sign / element.EndWeight * own[nodes[k]] : section * given[2 * species * k];
                total += Give(patches[p], inward, shares + nodes[k]);
            }
            Count(patches[p], variable, total);
        }
    }

    static Lanes Give(BoundaryPatch patch, Lanes amount, Lanes* share)
    {
        amount &= patch.Mask;
        *share += amount;
        return amount;
    }

    void Count(BoundaryPatch patch, int variable, Lanes amount)
    {
        if (weight != 0) Inflow.Row(patch.Index)[first + variable] += weight * amount;
    }
}
