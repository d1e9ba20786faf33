using HpcDg.Algebra.Matrices;
using HpcDg.Meshes;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Spectral;

/// <summary>One element's copy of a node.</summary>
/// <param name="Label">The element's global number times the nodes of an element, plus the node's own.</param>
/// <param name="Rank">The rank that has the element.</param>
/// <param name="Index">The same as the label, by the element's index on that rank.</param>
internal readonly record struct NodeCopy(long Label, int Rank, int Index);

/// <summary>
/// Finds which nodes of the elements are one and the same. It follows faces alone: they lead round every edge and corner, through any
/// number of ranks, and tell apart what the vertices of a periodic mesh that is one cell across do not.
/// </summary>
internal sealed class NodeGraph
{
    readonly MeshPart mesh;
    readonly TensorElement element;
    readonly Communicator ranks;

    /// <summary>For each copy of this rank, one of the same node with no higher a label. They lead to the copy that stands for the node.</summary>
    readonly int[] lower;
    readonly int[] starts, sorted;
    readonly Dictionary<int, NodeCopy[]> shared = [];

    /// <summary>Collective.</summary>
    public NodeGraph(MeshPart mesh, TensorElement element, Communicator ranks)
    {
        (this.mesh, this.element, this.ranks) = (mesh, element, ranks);
        lower = [.. Enumerable.Range(0, mesh.Count * element.Nodes)];
        List<(int Element, int Face, FaceLink Link)> cut = [];
        for (int own = 0; own < mesh.Count; own++)
        {
            for (int face = 0; face < element.Faces.Length; face++)
            {
                if (mesh.Across(own, face) is not { IsBoundary: false } link) continue;
                if (link.Rank != ranks.Rank) cut.Add((own, face, link));
                else for (int k = 0; k < element.FaceNodes; k++) Join(Along(own, face, k), Against(link.Index, link.Face, k));
            }
        }
        Introduce(Lowest(cut));

        var counts = new int[lower.Length];
        for (int copy = 0; copy < lower.Length; copy++) counts[NodeOf(copy)]++;
        (starts, sorted) = (Offsets.Of(counts), new int[lower.Length]);
        foreach (int own in Enumerable.Range(0, mesh.Count).OrderBy(mesh.Number))
        {
            for (int copy = own * element.Nodes; copy < (own + 1) * element.Nodes; copy++) sorted[starts[NodeOf(copy) + 1] - counts[NodeOf(copy)]--] = copy;
        }
    }

    /// <summary>The copies of each node that other ranks have too.</summary>
    public IEnumerable<NodeCopy[]> Shared => shared.Values;

    /// <summary>A node goes by the index of its first copy on this rank.</summary>
    public int NodeOf(int copy)
    {
        while (lower[copy] != copy) copy = lower[copy] = lower[lower[copy]];
        return copy;
    }

    public bool IsShared(int node) => shared.ContainsKey(node);

    public int CopyCount(int node) => shared.TryGetValue(node, out NodeCopy[]? copies) ? copies.Length : starts[node + 1] - starts[node];

    /// <summary>A node's copies on all ranks, in the order of their labels. The first labels the node, and its rank owns it.</summary>
    public NodeCopy Copy(int node, int k) => shared.TryGetValue(node, out NodeCopy[]? copies) ? copies[k] : Own(sorted[starts[node] + k]);

    NodeCopy Own(int copy) => new(mesh.Number(copy / element.Nodes) * element.Nodes + copy % element.Nodes, ranks.Rank, copy);

    void Join(int copy, int other)
    {
        (int a, int b) = (NodeOf(copy), NodeOf(other));
        if (Own(a).Label < Own(b).Label) lower[b] = a;
        else lower[a] = b;
    }

    /// <summary>The nodes of a face: anticlockwise in the plane, and otherwise ascending.</summary>
    int Along(int own, int face, int k) => own * element.Nodes + element.Faces[face].Nodes[element.Dimension == 2 && face >= 2 ? ^(k + 1) : k];

    /// <summary>The same in the order of the element across the face.</summary>
    int Against(int own, int face, int k) => Along(own, face, element.Dimension == 2 ? element.Degree - k : k);

    /// <summary>Passes the lowest copy of each node across the faces between ranks until all who have the node know it.</summary>
    Dictionary<int, NodeCopy> Lowest(List<(int Element, int Face, FaceLink Link)> cut)
    {
        IEnumerable<int> onFace = Enumerable.Range(0, element.FaceNodes);
        ILookup<int, int> sent = cut.OrderBy(side => (mesh.Number(side.Element), side.Face))
            .SelectMany(side => onFace.Select(k => (side.Link.Rank, Node: NodeOf(Along(side.Element, side.Face, k))))).ToLookup(p => p.Rank, p => p.Node);
        int[] received = [.. cut.OrderBy(side => (side.Link.Rank, side.Link.Element, side.Link.Face))
            .SelectMany(side => onFace.Select(k => NodeOf(Against(side.Element, side.Face, k))))];
        Dictionary<int, NodeCopy> lowest = received.Distinct().ToDictionary(node => node, Own);
        for (bool hasChanged = true; ranks.Max(hasChanged ? 1 : 0) > 0;)
        {
            hasChanged = false;
            NodeCopy[][] news = ranks.Exchange<NodeCopy>(ToEachRank(rank => sent[rank].Select(node => lowest[node])));
            foreach ((int node, NodeCopy theirs) in received.Zip(news.SelectMany(list => list)))
            {
                if (theirs.Label < lowest[node].Label) (lowest[node], hasChanged) = (theirs, true);
            }
        }
        return lowest;
    }

    /// <summary>Each rank tells a node's owner of its copies, and hears back of all. Ranks that meet only at a corner learn of each other so.</summary>
    void Introduce(Dictionary<int, NodeCopy> lowest)
    {
        ILookup<int, Claim> mine = Enumerable.Range(0, lower.Length).Where(copy => lowest.ContainsKey(NodeOf(copy)))
            .ToLookup(copy => lowest[NodeOf(copy)].Rank, copy => new Claim(lowest[NodeOf(copy)].Label, Own(copy)));
        ILookup<int, Claim> answers = (
            from node in ByNode(ranks.Exchange<Claim>(ToEachRank(rank => mine[rank])))
            from rank in node.Select(claim => claim.Copy.Rank).Distinct()
            from claim in node
            select (rank, claim)).ToLookup(answer => answer.rank, answer => answer.claim);
        foreach (IEnumerable<Claim> node in ByNode(ranks.Exchange<Claim>(ToEachRank(rank => answers[rank]))))
        {
            NodeCopy[] copies = [.. node.Select(claim => claim.Copy).OrderBy(copy => copy.Label)];
            int first = copies.First(copy => copy.Rank == ranks.Rank).Index;
            foreach (NodeCopy copy in copies.Where(copy => copy.Rank == ranks.Rank)) Join(first, copy.Index);
            shared[first] = copies;
        }

        static IEnumerable<IEnumerable<Claim>> ByNode(Claim[][] claims) => claims.SelectMany(list => list).GroupBy(claim => claim.Node);
    }

    T[][] ToEachRank<T>(Func<int, IEnumerable<T>> list) => [.. Enumerable.Range(0, ranks.Size).Select(rank => list(rank).ToArray())];

    readonly record struct Claim(long Node, NodeCopy Copy);
}
