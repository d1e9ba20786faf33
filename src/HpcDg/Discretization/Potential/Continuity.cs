using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Potential;

/// <summary>Gives the nodes that elements of one degree share a single value, with the same bits on any number of ranks.</summary>
internal static class Continuity
{
    /// <summary>One element's value at a shared point.</summary>
    readonly record struct Claim(long Point, double Value, bool IsGiven);

    /// <summary>Collective. A point takes the mean of the values given for it or, if there is none, of the elements' own.</summary>
    public static void Enforce(double[][] values, Dictionary<(int Element, int Node), double> given, MeshPart mesh, int degree, Communicator ranks)
    {
        // Each point is settled by one rank, which its number names.
        var byJudge = SharedNodes(mesh, degree).ToLookup(node => (int)((ulong)node.Point % (ulong)ranks.Size));
        Claim[][] claims = ranks.Exchange<Claim>([.. Enumerable.Range(0, ranks.Size).Select(rank => byJudge[rank].Select(node =>
            given.TryGetValue((node.Element, node.Node), out double value)
                ? new Claim(node.Point, value, IsGiven: true)
                : new Claim(node.Point, values[node.Element][node.Node], IsGiven: false)).ToArray())]);

        Dictionary<long, double> means = claims.SelectMany(from => from).GroupBy(claim => claim.Point).ToDictionary(point => point.Key, Mean);
        double[][] answers = ranks.Exchange<double>([.. claims.Select(from => Array.ConvertAll(from, claim => means[claim.Point]))]);
        foreach (var judge in byJudge)
        {
            foreach ((var node, double mean) in judge.Zip(answers[judge.Key])) values[node.Element][node.Node] = mean;
        }
    }

    /// <summary>Sorted, so that the order of arrival does not matter, and from differences, so that equal values keep their bits.</summary>
    static double Mean(IEnumerable<Claim> claims)
    {
        bool anyGiven = claims.Any(claim => claim.IsGiven);
        double[] values = [.. claims.Where(claim => claim.IsGiven == anyGiven).Select(claim => claim.Value).Order()];
        return values[0] + values.Sum(value => value - values[0]) / values.Length;
    }

    /// <summary>A vertex is numbered below zero. A point inside a face is numbered along the lower of the face's two sides.</summary>
    static IEnumerable<(int Element, int Node, long Point)> SharedNodes(MeshPart mesh, int degree)
    {
        for (int element = 0; element < mesh.Count; element++)
        {
            foreach ((int face, int[] nodes) in ReferenceElement.Of(mesh.Shape(element), degree).FaceNodes.Index())
            {
                yield return (element, nodes[0], ~mesh.VertexNumber(element, face));

                FaceLink link = mesh.Across(element, face);
                long own = mesh.Number(element) * ShapeGeometry.MostCorners + face, other = link.Element * ShapeGeometry.MostCorners + link.Face;
                for (int k = 1; k < degree; k++)
                    yield return (element, nodes[k], link.IsBoundary || own < other ? own * degree + k : other * degree + degree - k);
            }
        }
    }
}
