using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// The elements that each element's equations can touch, and colours such that no equation touches two of one colour.
/// Its nodes are this rank's elements, and after them other ranks' that lie near.
/// </summary>
internal sealed class ElementGraph
{
    const int None = -1, Faces = ShapeGeometry.MostCorners;

    readonly Communicator ranks;
    readonly List<BlockId> ids;
    readonly Dictionary<long, int> nodes;
    readonly List<int> across = [], found = [];
    readonly int[] visits, modes, colours;
    readonly int owned;
    int visit;

    /// <summary>Collective.</summary>
    /// <param name="reach">How many faces away an element's rates can feel the state.</param>
    public ElementGraph(DgSpace space, int reach)
    {
        MeshPart mesh = space.Mesh;
        (ranks, owned) = (space.Ranks, mesh.Count);
        ids = [.. Enumerable.Range(0, owned).Select(element => new BlockId(mesh.Number(element), ranks.Rank))];
        nodes = ids.Index().ToDictionary(node => node.Item.Number, node => node.Index);
        for (int layer = 0; layer < 2 * reach; layer++) AddLayer(mesh);

        visits = new int[ids.Count];
        Stencils = [.. Enumerable.Range(0, owned).Select(element => Within(reach, element).ToArray())];
        modes = Fetch(0, element => space.Layout.BatchOf(element).Operator.Nodes);
        colours = Paint(2 * reach);
        Span<long> most = [colours.DefaultIfEmpty().Max() + 1, modes.DefaultIfEmpty().Max()];
        ranks.Reduce(most, Reduction.Max);
        (Colours, MostModes) = ((int)most[0], (int)most[1]);
    }

    /// <summary>For each of this rank's elements, the nodes within reach, itself first.</summary>
    public int[][] Stencils { get; }

    /// <summary>Over all ranks.</summary>
    public int Colours { get; }

    /// <summary>Over all ranks.</summary>
    public int MostModes { get; }

    public BlockId Id(int node) => ids[node];

    public int Modes(int node) => modes[node];

    public int Colour(int node) => colours[node];

    /// <summary>Learns the neighbours of the outermost nodes.</summary>
    void AddLayer(MeshPart mesh)
    {
        FaceLink[][] links = [.. Enumerable.Range(0, Faces).Select(face => Fetch(
            across.Count / Faces, element => face < mesh.Shape(element).Corners ? mesh.Across(element, face) : new(None, 0, 0, 0)))];
        for (int k = 0; k < links[0].Length; k++)
        {
            foreach (FaceLink[] onFace in links)
            {
                FaceLink link = onFace[k];
                if (!link.IsBoundary && nodes.TryAdd(link.Element, ids.Count)) ids.Add(new(link.Element, link.Rank));
                across.Add(link.IsBoundary ? None : nodes[link.Element]);
            }
        }
    }

    /// <summary>Greedily. An element waits for those near it on lower ranks, so rounds are few: only the borders wait.</summary>
    int[] Paint(int distance)
    {
        int[] known = [.. ids.Select(_ => None)];
        HashSet<int> taken = [];
        for (Span<long> waiting = [1]; waiting[0] > 0; ranks.Reduce(waiting, Reduction.Sum))
        {
            waiting[0] = 0;
            for (int element = 0; element < owned; element++)
            {
                if (known[element] != None) continue;
                taken.Clear();
                bool waits = false;
                foreach (int node in Within(distance, element))
                {
                    taken.Add(known[node]);
                    waits |= known[node] == None && ids[node].Rank < ranks.Rank;
                }
                if (waits) waiting[0]++;
                else while (taken.Contains(++known[element])) continue;
            }
            Fetch(owned, element => known[element]).CopyTo(known, owned);
        }
        return known;
    }

    /// <summary>The list holds until the next call.</summary>
    List<int> Within(int distance, int element)
    {
        found.Clear();
        found.Add(element);
        visits[element] = ++visit;
        for (int next = 0; distance > 0; distance--)
        {
            for (int end = found.Count; next < end; next++)
            {
                for (int face = 0; face < Faces; face++)
                {
                    int node = across[found[next] * Faces + face];
                    if (node == None || visits[node] == visit) continue;
                    visits[node] = visit;
                    found.Add(node);
                }
            }
        }
        return found;
    }

    /// <summary>Collective. What their owners say of the nodes from <paramref name="first"/> on.</summary>
    T[] Fetch<T>(int first, Func<int, T> ofElement) where T : unmanaged
    {
        var values = new T[ids.Count - first];
        for (int element = first; element < owned; element++) values[element - first] = ofElement(element);

        ILookup<int, int> remote = Enumerable.Range(Math.Max(first, owned), ids.Count - Math.Max(first, owned)).ToLookup(node => ids[node].Rank);
        long[][] asked = ranks.Exchange<long>([.. Enumerable.Range(0, ranks.Size).Select(rank => remote[rank].Select(node => ids[node].Number).ToArray())]);
        T[][] answers = ranks.Exchange<T>([.. asked.Select(numbers => Array.ConvertAll(numbers, number => ofElement(nodes[number])))]);
        foreach (IGrouping<int, int> owner in remote)
        {
            foreach ((int node, T value) in owner.Zip(answers[owner.Key])) values[node - first] = value;
        }
        return values;
    }
}
