using HpcDg.Discretization.Batches;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Implicit;

/// <summary>Gives the nodes that a rank borrows the values that their owners have solved for.</summary>
internal sealed unsafe class OwnerCopy
{
    readonly SpectralSpace space;
    readonly int[] lent, borrowed;
    readonly IHaloExchange messages;
    readonly double* outgoing, incoming;

    /// <summary>Collective.</summary>
    public OwnerCopy(SpectralSpace space, NodePattern pattern)
    {
        (this.space, SpectralLayout layout, Communicator ranks) = (space, space.Layout, space.Ranks);
        borrowed = [.. Enumerable.Range(layout.OwnedRows, space.Rows - layout.OwnedRows)
            .SelectMany(row => Enumerable.Range(row * Width, layout.LanesInUse[row])).OrderBy(slot => pattern.Id(slot).Rank)];
        List<long>[] wanted = pattern.ForEachRank<long>();
        foreach (int slot in borrowed) wanted[pattern.Id(slot).Rank].Add(pattern.Id(slot).Number);
        long[][] asked = ranks.Exchange<long>(wanted);
        lent = [.. asked.SelectMany(numbers => numbers).Select(number => pattern.Slots[pattern.RowsLent[number]])];
        messages = ranks.Connect([.. Enumerable.Range(0, ranks.Size)
            .Select(rank => new Neighbour(rank, asked[rank].Length, wanted[rank].Count)).Where(neighbour => neighbour.Sent + neighbour.Received > 0)]);
        outgoing = space.Arena.Allocate<double>(lent.Length);
        incoming = space.Arena.Allocate<double>(borrowed.Length);
    }

    /// <summary>Collective.</summary>
    public void Copy(Field field, int variable)
    {
        for (int i = 0; i < lent.Length; i++) outgoing[i] = field.At(lent[i])[variable * Width];
        messages.Start(outgoing, incoming);
        messages.Finish();
        for (int i = 0; i < borrowed.Length; i++) space.Put(field, borrowed[i], variable, incoming[i]);
    }
}
