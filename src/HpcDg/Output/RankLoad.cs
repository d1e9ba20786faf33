using System.Text.Json.Nodes;
using HpcDg.Meshes;
using HpcDg.Parallel;
using static HpcDg.Output.Json;

namespace HpcDg.Output;

/// <summary>One rank's share of the mesh, and what its steps have cost in messages and waiting.</summary>
/// <param name="Adjacent">The ranks with which it shares a face; <paramref name="Touching"/> are those with which it shares a corner.</param>
internal sealed record RankLoad(long Elements, long SharedFaces, long[] Adjacent, long[] Touching, RankTraffic Traffic)
{
    /// <summary>Collective.</summary>
    public static RankLoad[] OfAllRanks(MeshPart mesh, Traffic stepping, Communicator ranks)
    {
        RankTraffic[] traffic = stepping.OfAllRanks();
        if (ranks.Size == 1) return [new(mesh.Count, 0, [], [], traffic[0])];
        var border = new PartBorder(mesh, ranks.Rank);
        long[][] parts = ranks.GatherLists([mesh.Count, border.Faces.Count, .. border.Adjacent]), touching = ranks.GatherLists(border.Touching(ranks));
        return [.. parts.Select((part, rank) => new RankLoad(part[0], part[1], part[2..], touching[rank], traffic[rank]))];
    }

    public JsonObject ToJson() => Table(
        ("elements", Elements), ("shared_faces", SharedFaces), ("adjacent", List(Adjacent)), ("touching", List(Touching)),
        ("stepping_s", Traffic.Seconds), ("halo_wait_s", Traffic.HaloWait), ("collective_wait_s", Traffic.CollectiveWait),
        ("messages", Traffic.Messages), ("bytes", Traffic.Bytes), ("neighbours", List(Traffic.Neighbours)),
        ("collectives", Traffic.Collectives), ("all_to_alls", Traffic.AllToAlls));
}
