using HpcDg.Meshes;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>What a run that adapts must know of a checkpoint, found whole, before it can take the state.</summary>
/// <param name="Count">The elements of the whole mesh.</param>
/// <param name="Block">The degrees of this rank's block of consecutive elements.</param>
internal sealed record StoredLayout(string Path, RunClock Clock, long Count, byte[] Block)
{
    /// <summary>Collective. The degrees of the elements in any partition of the checkpoint's mesh.</summary>
    public byte[] DegreesOn(MeshPart mesh, Communicator ranks)
    {
        (byte[] degrees, int next) = (new byte[mesh.Count], 0);
        new ElementBlocks(mesh, ranks).Deal(_ => 1, record => record[0] = Block[next++], (element, record) => degrees[element] = (byte)record[0]);
        return degrees;
    }
}
