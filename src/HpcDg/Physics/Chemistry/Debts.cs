using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// Transport leaves concentrations a little below zero. Reactions mostly heal that or pass it on, and are then left smooth and as they
/// were written. But two negative reactants, or a negative catalyst, drive it down without bound. Negative values that grow are
/// therefore set aside, and added back at the end of the interval: to clip them would make mass.
/// </summary>
internal sealed unsafe class Debts
{
    /// <summary>The share by which the deficit may grow in an interval.</summary>
    const double Harmless = 1e-4;

    /// <summary>A chain that multiplies its own species has no masses, and would raise them for ever.</summary>
    const int MostSweeps = 16;

    const double MostMass = 1e3;

    readonly (int Species, double Mass)[] watched;
    readonly Lanes* owed;
    Lanes allowed;
    bool isOwed;

    public Debts(Network network, Arena arena)
    {
        double[] masses = Masses(network);
        watched = [.. Watched(network).Order().Select(species => (species, masses[species]))];
        owed = arena.Allocate<Lanes>(watched.Length);
    }

    public void Note(Lanes* state) => allowed = (1 + Harmless) * Deficit(state);

    /// <summary>Returns those of some lanes whose step from one state to the next has to be taken again, without its negative values.</summary>
    public Lanes SetAsideIfGrowing(Lanes* state, Lanes* next, Lanes lanes, Lanes slack)
    {
        lanes &= Vector512.GreaterThan(Deficit(state), Lanes.Zero);
        if (Any(lanes)) lanes &= Vector512.GreaterThan(Deficit(next), allowed + slack);
        if (!Any(lanes)) return default;

        (isOwed, allowed) = (true, Vector512.AndNot(allowed, lanes));
        for (int k = 0; k < watched.Length; k++)
        {
            Lanes* value = state + watched[k].Species;
            Lanes debt = lanes & Min(*value, Lanes.Zero);
            (owed[k], *value) = (owed[k] + debt, *value - debt);
        }
        return lanes;
    }

    public void Restore(Lanes* state)
    {
        for (int k = 0; isOwed && k < watched.Length; k++) (state[watched[k].Species], owed[k]) = (state[watched[k].Species] + owed[k], default);
        isOwed = false;
    }

    /// <summary>Those that reactions link to a nonlinear one, and concentrations in nonlinear sources. The rest may be meant to change sign.</summary>
    static HashSet<int> Watched(Network network)
    {
        HashSet<int> found = [.. network.Reactions.Where(reaction => !network.IsLinear(reaction)).SelectMany(network.Participants)];
        foreach (Process term in network.SourceTerms.Where(term => !network.IsLinear(term)))
        {
            found.UnionWith(network.Inputs(term.Rate).Concat(term.Changes.Select(change => change.Species))
                .Where(species => network.Concentrations.Contains(network.Species[species])));
        }
        for (int known = 0; known < found.Count;)
        {
            known = found.Count;
            foreach (IEnumerable<int> linked in network.Reactions.Select(network.Participants).Where(found.Overlaps)) found.UnionWith(linked);
        }
        return found;
    }

    /// <summary>Weights under which no species outweighs what it falls apart from, so that to pass a deficit on is not to add to it.</summary>
    static double[] Masses(Network network)
    {
        double[] masses = [.. network.Species.Select(_ => 1.0)];
        Reaction[] decays = [.. network.Reactions.Where(reaction => reaction.Reactants.Count == 1 && network.IsLinear(reaction))];
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            foreach (Reaction decay in decays)
            {
                ref double mass = ref masses[network.IndexOf(decay.Reactants[0].Species)];
                mass = Math.Clamp(decay.Products.Sum(term => term.Coefficient * masses[network.IndexOf(term.Species)]), mass, MostMass);
            }
        }
        return masses;
    }

    Lanes Deficit(Lanes* state)
    {
        Lanes sum = default;
        foreach ((int species, double mass) in watched) sum -= mass * Min(state[species], Lanes.Zero);
        return sum;
    }
}
