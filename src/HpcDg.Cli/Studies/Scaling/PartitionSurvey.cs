using System.Numerics;
using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>What the model needs to know of the parts that a run on some number of ranks would have.</summary>
/// <param name="MergedCells">
/// Solvers merge parts in pairs, and take a cell on a border once all its neighbours have joined. This sums the largest merge of each level.
/// </param>
internal sealed record PartitionSurvey(long Cells, int Dimension, (int Cells, int SharedFaces, int Neighbours)[] Parts, int MergedCells)
{
    /// <param name="byCorners">Whether parts that share no more than a corner exchange messages.</param>
    public static PartitionSurvey Of(Mesh mesh, int ranks, bool byCorners)
    {
        Shares shares = mesh.Partition(ranks);
        var parts = new (int Cells, PartBorder Border)[ranks];
        for (int rank = 0; rank < ranks; rank++)
        {
            MeshPart part = mesh.Part(shares, rank);
            parts[rank] = (part.Count, new(part, rank));
        }

        long[][] neighbours = byCorners ? PartBorder.Overlaps([.. parts.Select(part => part.Border.Corners)]) : [.. parts.Select(part => part.Border.Adjacent)];
        IEnumerable<(int Level, int Group)> merges =
            from part in parts.Index()
            from cell in part.Item.Border.Faces.GroupBy(face => face.Element, face => face.Rank)
            let level = cell.Max(other => BitOperations.Log2((uint)(other ^ part.Index)))
            select (level, part.Index >> (level + 1));
        return new(
            mesh.Count, mesh.Topology.Dimension, [.. parts.Zip(neighbours, (part, others) => (part.Cells, part.Border.Faces.Count, others.Length))],
            merges.CountBy(merge => merge).GroupBy(merge => merge.Key.Level).Sum(level => level.Max(merge => merge.Value)));
    }
}
