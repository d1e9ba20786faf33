using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Cases;

/// <summary>Fits the orders that species have of their own to the degrees that <c>space.order</c> gives the elements.</summary>
internal static class SpeciesOrders
{
    /// <summary>
    /// Collective. Returns the degrees, lowered where no field needs them, and the share of their unknowns that the fields use: null if no
    /// species has an order.
    /// </summary>
    public static (byte[] Degrees, double? Share) Fit(Case settings, Problem problem, MeshPart mesh, byte[] degrees, Communicator ranks)
    {
        if (problem.Species.All(species => species.Order is null)) return (degrees, null);
        Span<long> given = [degrees.DefaultIfEmpty().Max()];
        ranks.Reduce(given, Reduction.Max);
        int highest = (int)given[0];
        int[] orders = [.. Enumerable.Repeat(highest, problem.Fields.Count - problem.Species.Count), .. problem.Species.Select(s => s.Order ?? highest)];
        int needed = orders.Max();
        Check(settings, problem, highest, Math.Min(needed, highest));

        long Nodes(int order) => Enumerable.Range(0, mesh.Count).Sum(element => (long)mesh.Shape(element).Nodes(Math.Min(order, degrees[element])));
        Span<long> unknowns = [orders.CountBy(order => order).Sum(alike => alike.Value * Nodes(alike.Key)), orders.Length * Nodes(highest)];
        ranks.Reduce(unknowns, Reduction.Sum);
        return (Array.ConvertAll(degrees, degree => (byte)Math.Min(degree, needed)), (double)unknowns[0] / unknowns[1]);
    }

    static void Check(Case settings, Problem problem, int highest, int needed)
    {
        foreach ((int index, SpeciesSettings species) in settings.Transport!.Species.Index())
        {
            if (species.Order is not { } order || order.Value == needed) continue;
            string? cause = order.Value > highest ? $"is above space.order, which is {highest} at most. Raise that, and give the other species their orders."
                : settings.Time.IsSteady ? $"cannot go with time.steady = true, which solves for all fields at one order. Give them all order {needed}."
                : settings.Space.Diffusion == DiffusionScheme.Hdg ? "cannot go with space.diffusion = \"hdg\" while other fields are higher. Choose \"ip\"."
                : order.Value == 0 && problem.Diffusing.Contains(index) ? "leaves no gradient to diffuse by, beside fields of higher order. Raise it to 1."
                : null;
            if (cause is not null) throw new InputException(order.Where, $"transport.species.{species.Name}.order = {order.Value} {cause}");
        }
    }
}
