using HpcDg.Meshes;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>What a run that adapts must know of a checkpoint, found whole, before it can take the state.</summary>
/// <param name="Count">The elements of the whole mesh.</param>
/// <param name="Block">This rank's block of consecutive elements.</param>
internal sealed record StoredLayout(string Path, RunClock Clock, long Count, StoredElement[] Block)
{
    /// <summary>Collective. The degrees of the elements in any partition of the checkpoint's mesh.</summary>
    public byte[] DegreesOn(MeshPart mesh, Communicator ranks)
    {
        (byte[] degrees, int next) = (new byte[mesh.Count], 0);
        new ElementBlocks(mesh, ranks).Deal(_ => 1, record => record[0] = Block[next++].Degree, (element, record) => degrees[element] = (byte)record[0]);
        return degrees;
    }

    /// <summary>Collective. The areas of all elements of a mesh of triangles.</summary>
    public double[] Areas(Communicator ranks)
    {
        (double[] areas, long first) = (new double[Count], ElementBlocks.Start(Count, ranks.Rank, ranks.Size));
        for (int k = 0; k < Block.Length; k++) areas[first + k] = Block[k].Area;
        ranks.Merge(areas);
        return areas;
    }
}
