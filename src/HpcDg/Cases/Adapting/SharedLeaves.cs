using HpcDg.Meshes;
using HpcDg.Meshes.Bisection;
using HpcDg.Meshes.Sharing;
using HpcDg.Parallel;

namespace HpcDg.Cases.Adapting;

/// <summary>An adapted mesh, which every rank knows whole, and how it is shared among them.</summary>
/// <param name="Owners">The rank of each leaf.</param>
internal sealed record SharedLeaves(Leaves Leaves, int[] Owners, MeshPart Part)
{
    /// <summary>Collective.</summary>
    /// <param name="original">The case's own mesh.</param>
    /// <param name="stepsLocally">If so, elements of like size are kept together, as they will take like steps.</param>
    public static SharedLeaves Of(Leaves leaves, Mesh original, bool stepsLocally, Communicator ranks)
    {
        Mesh mesh = original.With(leaves.Cells);
        Cadence[]? cadences = stepsLocally ? BySize(leaves) : null;
        Load[] loads = ranks.IsRoot ? [.. Enumerable.Range(0, leaves.Count).Select(leaf => new Load(leaf, 1, cadences?[leaf].Level ?? 0))] : [];
        Shares shares = Partitioning.ByLoad(mesh.Topology, loads, ranks.Size, ranks);
        MeshPart part = mesh.Part(shares, ranks.Rank);
        return new(
            leaves, [.. Enumerable.Range(0, leaves.Count).Select(leaf => shares.Find(leaf).Part)],
            cadences is null ? part : part.With([.. Enumerable.Range(0, part.Count).Select(element => cadences[part.Number(element)])]));
    }

    /// <summary>For each leaf that this rank owns, its element.</summary>
    public int[] Elements()
    {
        var elements = new int[Leaves.Count];
        for (int element = 0; element < Part.Count; element++) elements[Part.Number(element)] = element;
        return elements;
    }

    static Cadence[] BySize(Leaves leaves)
    {
        double[] sizes = [.. Enumerable.Range(0, leaves.Count).Select(leaves.Inradius)];
        double largest = sizes.Max();
        return Array.ConvertAll(sizes, size =>
        {
            int cuts = (int)Math.Round(2 * Math.Log2(largest / size));
            return new Cadence((byte)(cuts / 2), (byte)(cuts % 2));
        });
    }
}
