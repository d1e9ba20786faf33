using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

internal static class Distribution
{
    public static void ShareGrid(Communicator ranks, string side)
    {
        var axis = new GridAxis(0, 1, int.Parse(side), Periodic: true);
        MeshPart part = Mesh.Load(new(new("grid")) { Grid = new(axis, axis, Shape.Triangle) }).Distribute(ranks);
        Span<long> totals = [part.Count, Enumerable.Range(0, part.Count).Sum(part.Number)];
        ranks.Reduce(totals, Reduction.Sum);
        if (ranks.IsRoot) Console.WriteLine($"{totals[0]} elements, numbers sum to {totals[1]}");
    }
}
