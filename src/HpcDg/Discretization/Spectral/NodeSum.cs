using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>
/// Sums what the elements give to their nodes. Ranks send each other every element's share and not their partial sums, and all add the
/// shares in the order of the elements' numbers. So each rank that has a node gets the same bits for it, whatever the partition.
/// </summary>
internal sealed unsafe class NodeSum
{
    readonly SpectralSpace space;
    readonly SharedCopies copies;
    readonly Field shares;
    readonly IHaloExchange messages;
    readonly int* sentSlots;
    readonly Lanes* outgoing, sums, next;

    public NodeSum(SpectralSpace space, Arena arena, int variables)
    {
        (this.space, copies) = (space, space.Layout.Messages);
        shares = new(arena, copies.Rows, variables);
        messages = space.Ranks.Connect(copies.Neighbours(variables));
        sentSlots = arena.Copy<int>(copies.Sent);
        outgoing = arena.Allocate<Lanes>((long)copies.Sent.Length / Width * variables);
        sums = arena.Allocate<Lanes>(2 * NodeBlock.MostRows * variables);
        next = sums + NodeBlock.MostRows * variables;
    }

    /// <summary>What a batch gives, as [node][variable], for the caller to fill.</summary>
    public Lanes* Shares(ElementBatch batch) => shares.Row(batch.FirstRow);

    /// <summary>Sends the shares of the border batches.</summary>
    public void Start()
    {
        shares.Gather(sentSlots, copies.Sent.Length / Width, outgoing);
        messages.Start((double*)outgoing, (double*)shares.Row(copies.FirstGhostRow));
    }

    public void Nudge() => messages.Nudge();

    /// <summary>Waits for what the blocks after the private ones need.</summary>
    public void Finish() => messages.Finish();

    /// <summary>The sums at a block's nodes over their masses, as [row][variable], until the next call.</summary>
    public Lanes* PerMass(NodeBlock block)
    {
        Lanes* total = Total(block, block.Copies), inverse = space.InverseMass.Row(block.FirstRow);
        for (nint row = 0, variables = shares.Variables; row < block.Rows; row++)
        {
            PrefetchAfter(inverse + row);
            for (nint i = row * variables, end = i + variables; i < end; i++) total[i] *= inverse[row];
        }
        return total;
    }

    /// <summary>Collective. Writes the sum of each node's shares.</summary>
    public void SumInto(Field field) => Write(field, firstOnly: false);

    /// <summary>Collective. Writes the first of each node's shares.</summary>
    public void PickInto(Field field) => Write(field, firstOnly: true);

    /// <summary>Collective. Takes the shares for amounts, and adds them to the concentrations of a field.</summary>
    public void Deposit(Field field)
    {
        Start();
        Finish();
        foreach (NodeBlock block in space.Layout.Blocks)
        {
            Lanes* change = PerMass(block), values = field.Row(block.FirstRow);
            for (int i = 0; i < block.Rows * field.Variables; i++) values[i] += change[i];
        }
    }

    void Write(Field field, bool firstOnly)
    {
        Start();
        Finish();
        foreach (NodeBlock block in space.Layout.Blocks)
        {
            int count = block.Rows * field.Variables;
            new Span<Lanes>(Total(block, firstOnly ? 1 : block.Copies), count).CopyTo(new(field.Row(block.FirstRow), count));
        }
    }

    Lanes* Total(NodeBlock block, int count)
    {
        Lanes* total = sums, more = next;
        shares.Gather(block.Slots(0), block.Rows, total);
        for (int k = 1, values = block.Rows * shares.Variables; k < count; k++)
        {
            shares.Gather(block.Slots(k), block.Rows, more);
            for (nint i = 0; i < values; i++) total[i] += more[i];
        }
        return total;
    }
}
