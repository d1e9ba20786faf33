namespace HpcDg.Meshes;

/// <summary>What data must cover: the mesh under and around one rank's part or, without a part, all of it.</summary>
internal sealed class Ground(Mesh mesh, MeshPart? part = null)
{
    /// <summary>Of the whole mesh.</summary>
    public Box Extent => mesh.Unrefined.Extent;

    /// <summary>Made when it is first asked for.</summary>
    public MeshPatch Patch => field ??= part is null
        ? mesh.Unrefined.Around(Sharing.Shares.Stretch(0, mesh.Unrefined.Count))
        : mesh.Topology.Around(Enumerable.Range(0, part.Count).Select(part.Address));
}
