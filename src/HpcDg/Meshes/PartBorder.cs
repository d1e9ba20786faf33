using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Meshes;

/// <summary>Where one rank's part of the mesh meets the others.</summary>
internal sealed class PartBorder
{
    public PartBorder(MeshPart part, int rank)
    {
        List<(int Element, int Rank)> faces = [];
        for (int element = 0; element < part.Count; element++)
        {
            for (int face = 0; face < part.Shape(element).Faces; face++)
            {
                if (part.Across(element, face) is { IsBoundary: false } link && link.Rank != rank) faces.Add((element, link.Rank));
            }
        }
        Faces = faces;
        Corners =
            [.. faces.SelectMany(face => Enumerable.Range(0, part.Shape(face.Element).Corners).Select(k => part.VertexNumber(face.Element, k))).Distinct()];
    }

    /// <summary>For each face that is shared, its element here and the rank across it.</summary>
    public IReadOnlyList<(int Element, int Rank)> Faces { get; }

    /// <summary>The global numbers of the corners of those elements.</summary>
    public long[] Corners { get; }

    /// <summary>The ranks across faces, in rising order.</summary>
    public long[] Adjacent => [.. Faces.Select(face => (long)face.Rank).Distinct().Order()];

    /// <summary>Collective. The ranks that share a corner with this one, in rising order. Each corner is looked up on a rank of its own.</summary>
    public long[] Touching(Communicator ranks)
    {
        ILookup<long, long> byJudge = Corners.ToLookup(corner => corner % ranks.Size);
        long[][] claims = ranks.Exchange<long>([.. Enumerable.Range(0, ranks.Size).Select(judge => byJudge[judge].ToArray())]);
        return [.. ranks.Exchange<long>(Overlaps(claims)).SelectMany(others => others).Distinct().Order()];
    }

    /// <summary>For each list of corners, the other lists that have one of them.</summary>
    public static long[][] Overlaps(IReadOnlyList<long[]> corners)
    {
        ILookup<long, long> holders = corners.SelectMany((list, k) => list.Select(corner => (corner, k))).ToLookup(pair => pair.corner, pair => (long)pair.k);
        return [.. corners.Select((list, k) => list.SelectMany(corner => holders[corner]).Except([k]).ToArray())];
    }
}
