using System.Diagnostics;
using HpcDg.Discretization;
using HpcDg.Discretization.Remeshing;
using HpcDg.Meshes.Bisection;
using HpcDg.Output.Analysis;
using HpcDg.Parallel;

namespace HpcDg.Cases.Adapting;

/// <summary>
/// Projects the state from one adapted mesh to another. Parcels travel and are added up in the order of the overlaps, which every rank knows,
/// so they need no labels and the sums do not depend on the ranks.
/// </summary>
internal sealed class MeshTransfer(SharedLeaves from, SharedLeaves to, Halves halves, Communicator ranks) : ITransfer
{
    readonly Overlap[] overlaps = from.Leaves.Overlaps(to.Leaves);
    readonly int length = halves.Length + 1;

    /// <summary>For each variable, what the new elements hold more because they see another bed.</summary>
    public double[] Gains { get; private set; } = [];

    public void Carry(ISolution before, ISolution after)
    {
        (int[] sentCounts, int[] receivedCounts) = (new int[ranks.Size], new int[ranks.Size]);
        foreach (Overlap overlap in overlaps)
        {
            (int sender, int receiver) = (from.Owners[overlap.Before], to.Owners[overlap.After]);
            if (sender == ranks.Rank) sentCounts[receiver] += length;
            if (receiver == ranks.Rank) receivedCounts[sender] += length;
        }
        var received = new double[receivedCounts.Sum()];
        ranks.AllToAll<double>(Pack(new((DgSolution)before, halves), sentCounts), sentCounts, received, receivedCounts);

        var unpacking = new Unpacking((DgSolution)after, halves);
        Unpack(unpacking, received, Starts(receivedCounts));
        unpacking.Settle();
        Gains = unpacking.Gains();
    }

    public void Carry(NodalRecord before, NodalRecord after) => throw new UnreachableException("A case with analyses cannot adapt its mesh.");

    static int[] Starts(int[] counts)
    {
        var starts = new int[counts.Length];
        for (int rank = 1; rank < counts.Length; rank++) starts[rank] = starts[rank - 1] + counts[rank - 1];
        return starts;
    }

    double[] Pack(Parcels parcels, int[] counts)
    {
        (double[] sent, double[] family, int[] next, int[] elements) = (new double[counts.Sum()], [], Starts(counts), from.Elements());
        for (int first = 0, end = 0; first < overlaps.Length; first = end)
        {
            int leaf = overlaps[first].Before;
            while (end < overlaps.Length && overlaps[end].Before == leaf) end++;
            if (from.Owners[leaf] != ranks.Rank) continue;
            if (family.Length < (end - first) * length) family = new double[(end - first) * length];
            parcels.Pack(elements[leaf], overlaps.AsSpan(first..end), family);
            for (int k = first; k < end; k++)
            {
                int receiver = to.Owners[overlaps[k].After];
                Array.Copy(family, (k - first) * length, sent, next[receiver], length);
                next[receiver] += length;
            }
        }
        return sent;
    }

    void Unpack(Unpacking unpacking, double[] received, int[] next)
    {
        (double[] sum, int[] elements) = (new double[length], to.Elements());
        for (int k = 0; k < overlaps.Length; k++)
        {
            (int source, int leaf, int cuts, _) = overlaps[k];
            if (to.Owners[leaf] != ranks.Rank) continue;
            ref int at = ref next[from.Owners[source]];
            for (int i = 0; i < length; i++) sum[i] += received[at++];
            if (k + 1 < overlaps.Length && overlaps[k + 1].After == leaf) continue;
            unpacking.Take(elements[leaf], sum, isSame: cuts == 0);
            Array.Clear(sum);
        }
    }
}
