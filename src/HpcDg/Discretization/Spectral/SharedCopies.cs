using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>The copies that go to and come from each rank that shares a node with this one. A message lists them by their labels.</summary>
internal sealed class SharedCopies
{
    readonly int rank;
    readonly Func<int, int> ownSlot;
    readonly Dictionary<long, int> ghostSlots = [];
    readonly List<Neighbour> rowsByRank = [];

    /// <param name="ownSlot">Where a copy of this rank is, by its index, in a table with <paramref name="ownRows"/> rows.</param>
    public SharedCopies(NodeGraph graph, int rank, Func<int, int> ownSlot, int ownRows)
    {
        (this.rank, this.ownSlot, FirstGhostRow, Rows) = (rank, ownSlot, ownRows, ownRows);
        IEnumerable<IGrouping<int, NodeCopy[]>> byNeighbour =
            from copies in graph.Shared
            from other in copies.Select(copy => copy.Rank).Distinct()
            where other != rank
            group copies by other into nodes
            orderby nodes.Key
            select nodes;

        List<int> sent = [];
        foreach (IGrouping<int, NodeCopy[]> nodes in byNeighbour)
        {
            ILookup<int, NodeCopy> byRank = nodes.SelectMany(copies => copies).OrderBy(copy => copy.Label).ToLookup(copy => copy.Rank);
            int before = sent.Count, slot = Rows * Width;
            sent.AddRange(byRank[rank].Select(Slot));
            while (sent.Count % Width != 0) sent.Add(sent[^1]);
            foreach (NodeCopy copy in byRank[nodes.Key]) ghostSlots[copy.Label] = slot++;
            rowsByRank.Add(new(nodes.Key, (sent.Count - before) / Width, (slot + Width - 1) / Width - Rows));
            Rows += rowsByRank[^1].Received;
        }
        Sent = [.. sent];
    }

    public int FirstGhostRow { get; }

    /// <summary>The rows of the table with the other ranks' copies.</summary>
    public int Rows { get; }

    /// <summary>The slots of all that goes out, in whole rows.</summary>
    public int[] Sent { get; }

    public int Slot(NodeCopy copy) => copy.Rank == rank ? ownSlot(copy.Index) : ghostSlots[copy.Label];

    public Neighbour[] Neighbours(int variables) =>
        [.. rowsByRank.Select(rows => new Neighbour(rows.Rank, rows.Sent * variables * Width, rows.Received * variables * Width))];
}
