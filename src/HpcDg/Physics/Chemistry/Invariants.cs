using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// The sums of species that no process changes. A Rosenbrock step keeps them, but its rounding is that of the gross rates, which near a fast
/// equilibrium dwarf the species themselves. So what an interval has lost of each sum is given back, in proportion to the species' sizes.
/// </summary>
internal sealed unsafe class Invariants
{
    /// <summary>A coefficient that has cancelled to this share of its terms is zero.</summary>
    const double Cancelled = 1e-12;

    /// <summary>Sums that share species disturb one another, and are mended in turn.</summary>
    const int Sweeps = 4;

    readonly (int Species, double Weight)[][] sums;
    readonly Lanes* start;
    readonly int size;

    public Invariants(Network network, Arena arena)
    {
        size = network.Species.Count;
        start = arena.Allocate<Lanes>(size);
        List<Dictionary<int, double>> kept = [.. Enumerable.Range(0, size).Select(species => new Dictionary<int, double> { [species] = 1 })];
        foreach (Process process in network.Channels.OrderBy(process => process.Changes.Length)) Eliminate(kept, process);
        sums = [.. kept.Where(sum => sum.Count > 1).Select(sum => sum.Select(term => (term.Key, term.Value)).Order().ToArray())];
    }

    public void Note(Lanes* state) => new Span<Lanes>(state, size).CopyTo(new(start, size));

    public void Restore(Lanes* state)
    {
        for (int sweep = sums.Length > 1 ? Sweeps : 1; sweep > 0; sweep--)
        {
            foreach ((int Species, double Weight)[] sum in sums)
            {
                Lanes lost = default, room = default;
                foreach ((int i, double weight) in sum)
                    (lost, room) = (Fma(All(weight), start[i] - state[i], lost), Fma(All(weight * weight), Abs(state[i]), room));
                Lanes share = lost / room;
                share &= IsFinite(share);
                foreach ((int i, double weight) in sum) state[i] = Fma(weight * share, Abs(state[i]), state[i]);
            }
        }
    }

    /// <summary>Uses up one of the sums that a process changes, to make the others such that it does not.</summary>
    static void Eliminate(List<Dictionary<int, double>> kept, Process process)
    {
        (Dictionary<int, double> Sum, double Change)[] changed = [.. kept.Select(sum => (sum, Change: Change(sum, process))).Where(entry => entry.Change != 0)];
        if (changed.Length == 0) return;
        (Dictionary<int, double> pivot, double by) = changed.MaxBy(entry => Math.Abs(entry.Change) / entry.Sum.Count);
        kept.Remove(pivot);
        foreach ((Dictionary<int, double> sum, double change) in changed.Where(entry => entry.Sum != pivot))
        {
            foreach ((int species, double weight) in pivot)
            {
                double taken = change / by * weight, rest = sum.GetValueOrDefault(species) - taken;
                if (Math.Abs(rest) > Cancelled * Math.Abs(taken)) sum[species] = rest;
                else sum.Remove(species);
            }
        }
    }

    static double Change(Dictionary<int, double> sum, Process process)
    {
        double net = 0, gross = 0;
        foreach ((int species, double change) in process.Changes)
        {
            if (sum.TryGetValue(species, out double weight)) (net, gross) = (net + weight * change, gross + Math.Abs(weight * change));
        }
        return Math.Abs(net) > Cancelled * gross ? net : 0;
    }
}
