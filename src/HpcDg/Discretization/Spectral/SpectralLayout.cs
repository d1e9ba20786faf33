using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>Up to eight elements, one in each lane. Spare lanes repeat the last.</summary>
/// <param name="Index">Its place in the layout.</param>
/// <param name="Elements">Those of the lanes in use.</param>
/// <param name="FirstRow">Its first row in a table over the nodes of all batches.</param>
internal sealed record ElementBatch(int Index, int[] Elements, int FirstRow)
{
    public int Element(int lane) => Elements[Math.Min(lane, Elements.Length - 1)];
}

/// <summary>Consecutive rows of distinct nodes that have the same number of copies. Spare lanes of the last row repeat the last node.</summary>
internal sealed unsafe class NodeBlock(int firstRow, int nodes, int copies, int* slots)
{
    public const int MostRows = 16;

    public int FirstRow => firstRow;

    public int Rows { get; } = (nodes + Width - 1) / Width;

    public int Copies => copies;

    /// <summary>Where the k-th copy of each node is, in a table over the nodes of all batches that is followed by the other ranks' copies.</summary>
    public int* Slots(int k) => slots + k * Rows * Width;
}

/// <summary>
/// Sorts a rank's elements into batches, and its distinct nodes into the rows of a field. Batches with a node that other ranks share come
/// first. Rows hold the nodes of this rank alone, then the shared ones that it owns, and last those that others own.
/// </summary>
internal sealed unsafe class SpectralLayout
{
    readonly int nodesPerElement;
    readonly int[] places, elementAt;
    readonly int* nodeSlots;

    /// <summary>Collective.</summary>
    public SpectralLayout(Arena arena, MeshPart mesh, TensorElement element, Communicator ranks)
    {
        var graph = new NodeGraph(mesh, element, ranks);
        nodesPerElement = element.Nodes;
        HashSet<int> touching =
            [.. graph.Shared.SelectMany(copies => copies).Where(copy => copy.Rank == ranks.Rank).Select(copy => copy.Index / element.Nodes)];
        int[][] border = [.. touching.Order().Chunk(Width)], interior = [.. Enumerable.Range(0, mesh.Count).Except(touching).Chunk(Width)];
        Batches = [.. border.Concat(interior).Select((members, index) => new ElementBatch(index, members, index * element.Nodes))];
        BorderBatches = border.Length;
        places = new int[mesh.Count];
        foreach (ElementBatch batch in Batches)
        {
            foreach ((int lane, int member) in batch.Elements.Index()) places[member] = batch.FirstRow * Width + lane;
        }
        Messages = new(graph, ranks.Rank, CopySlot, Batches.Length * element.Nodes);

        List<(Zone Zone, List<int> Nodes, int LastBatch)> groups = Group(graph, ranks.Rank);
        LastBatches = [.. groups.Where(group => group.Zone == Zone.Private).Select(group => group.LastBatch)];
        LanesInUse = [.. groups.SelectMany(group => group.Nodes.Chunk(Width).Select(row => row.Length))];
        int[] nodeAt = [.. groups.SelectMany(group => Padded(group.Nodes))], slotOf = new int[mesh.Count * element.Nodes];
        for (int slot = nodeAt.Length - 1; slot >= 0; slot--) slotOf[nodeAt[slot]] = slot;
        (elementAt, FirstCopies) = (Array.ConvertAll(nodeAt, node => node / element.Nodes), Array.ConvertAll(nodeAt, node => graph.Copy(node, 0)));

        Blocks = new NodeBlock[groups.Count];
        int* copySlots = arena.Allocate<int>(groups.Sum(group => (group.Nodes.Count + Width - 1L) * graph.CopyCount(group.Nodes[0])));
        for (int index = 0, row = 0; index < groups.Count; row += Blocks[index++].Rows)
        {
            NodeBlock block = Blocks[index] = new(row, groups[index].Nodes.Count, graph.CopyCount(nodeAt[row * Width]), copySlots);
            for (int k = 0; k < block.Copies; k++)
            {
                foreach (int node in nodeAt.AsSpan(row * Width, block.Rows * Width)) *copySlots++ = Messages.Slot(graph.Copy(node, k));
            }
        }
        (PrivateRows, OwnedRows) = (RowsOf(PrivateBlocks), RowsOf(groups.Count(group => group.Zone != Zone.Borrowed)));

        nodeSlots = arena.Allocate<int>((long)Batches.Length * element.Nodes * Width);
        foreach (ElementBatch batch in Batches)
        {
            for (int i = 0; i < element.Nodes * Width; i++) Slots(batch)[i] = slotOf[graph.NodeOf(batch.Element(i % Width) * element.Nodes + i / Width)];
        }
    }

    enum Zone
    {
        Private,
        Lent,
        Borrowed,
    }

    public ElementBatch[] Batches { get; }

    public int BorderBatches { get; }

    public NodeBlock[] Blocks { get; }

    /// <summary>How many blocks need nothing from other ranks.</summary>
    public int PrivateBlocks => LastBatches.Length;

    /// <summary>For each of those, the last batch that touches it. They are in that order.</summary>
    public int[] LastBatches { get; }

    public int PrivateRows { get; }

    /// <summary>Over all ranks, these rows hold each node once.</summary>
    public int OwnedRows { get; }

    /// <summary>For each row.</summary>
    public int[] LanesInUse { get; }

    /// <summary>For each slot of a field, the copy that labels its node and whose rank owns it.</summary>
    public NodeCopy[] FirstCopies { get; }

    public SharedCopies Messages { get; }

    /// <summary>Where a batch's nodes are in a field, as [node][lane].</summary>
    public int* Slots(ElementBatch batch) => nodeSlots + (long)batch.FirstRow * Width;

    /// <summary>Where one node of an element is in a field.</summary>
    public int Slot(int element, int node) => nodeSlots[places[element] + node * Width];

    /// <summary>For each node of a row, the first element of this rank that has it.</summary>
    public ReadOnlySpan<int> ElementsAt(int row) => elementAt.AsSpan(row * Width, LanesInUse[row]);

    static IEnumerable<int> Padded(List<int> nodes) => nodes.Concat(Enumerable.Repeat(nodes[^1], -nodes.Count & (Width - 1)));

    int RowsOf(int blocks) => Blocks.Take(blocks).Sum(block => block.Rows);

    int CopySlot(int copy) => places[copy / nodesPerElement] + copy % nodesPerElement * Width;

    /// <summary>Nodes are taken in the order in which the batches meet them, which keeps neighbours close in memory.</summary>
    List<(Zone, List<int>, int)> Group(NodeGraph graph, int rank)
    {
        List<(Zone Zone, List<int> Nodes)> groups = [];
        Dictionary<(Zone, int), List<int>> filling = [];
        foreach (ElementBatch batch in Batches)
        {
            for (int n = 0; n < nodesPerElement; n++)
            {
                foreach (int member in batch.Elements)
                {
                    int node = member * nodesPerElement + n;
                    if (graph.NodeOf(node) != node) continue;
                    Zone zone = !graph.IsShared(node) ? Zone.Private : graph.Copy(node, 0).Rank == rank ? Zone.Lent : Zone.Borrowed;
                    if (!filling.TryGetValue((zone, graph.CopyCount(node)), out List<int>? group) || group.Count == NodeBlock.MostRows * Width)
                        groups.Add((zone, filling[(zone, graph.CopyCount(node))] = group = []));
                    group.Add(node);
                }
            }
        }
        int LastBatch(int node)
        {
            int slot = 0;
            for (int k = 0; k < graph.CopyCount(node); k++) slot = Math.Max(slot, CopySlot(graph.Copy(node, k).Index));
            return slot / (nodesPerElement * Width);
        }
        return [.. groups.Select(group => (group.Zone, group.Nodes, Last: group.Zone == Zone.Private ? group.Nodes.Max(LastBatch) : 0))
            .OrderBy(group => (group.Zone, group.Last))];
    }
}
