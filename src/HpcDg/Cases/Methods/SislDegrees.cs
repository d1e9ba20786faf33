using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Cases.Methods;

/// <summary>Under SISL the order is the elevation's. The space is one degree higher, for the velocity and the species.</summary>
internal static class SislDegrees
{
    /// <summary>For each pair of an element's nodes: five blocks of the gradient, and thirteen each of the matrix and its factors.</summary>
    const double BytesPerPair = sizeof(double) * (2 * 5 + 2 * 13);

    public static byte[] Above(byte[] orders, Case settings) => orders.Contains((byte)ReferenceElement.HighestDegree)
        ? throw new InputException(
            settings.Space.Order.Where,
            $"space.order can be at most {ReferenceElement.HighestDegree - 1} with time.scheme = \"sisl\", whose velocity is one degree higher.")
        : [.. orders.Select(order => (byte)(order + 1))];

    /// <summary>What the water's matrices take on this rank.</summary>
    public static double Bytes(Case settings, MeshPart mesh, byte[] degrees) => settings.Water is null
        ? 0
        : Enumerable.Range(0, mesh.Count).Sum(e => BytesPerPair * mesh.Shape(e).Nodes(degrees[e]) * mesh.Shape(e).Nodes(degrees[e] - 1));

    public static void Check(Case settings, MeshPart mesh, byte[] degrees)
    {
        if (degrees.Contains((byte)0))
            throw new InputException(new SourceLine(settings.File), "time.scheme = \"sisl\" cannot go on from a checkpoint with elements of degree 0.");
        if (Enumerable.Range(0, mesh.Count).Any(element => mesh.Shape(element) == Shape.Triangle))
        {
            throw new InputException(
                settings.Mesh.Where, "time.scheme = \"sisl\" works on quads and intervals, and this mesh has triangles. On a grid, set shape = \"quad\".");
        }
    }
}
