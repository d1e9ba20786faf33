using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Meshes;

/// <summary>Decides which rank owns each cell.</summary>
internal static class Partitioning
{
    /// <summary>With fewer cells in a part, counted in the heaviest, METIS may leave parts empty and complain on standard output.</summary>
    const int FewestCellsForMetis = 16;

    /// <summary>METIS adds weights, and doubles their sum, in 32 bits.</summary>
    const long LargestTotalWeight = 1 << 29;

    public static int[] Owners(ITopology cells, int parts, Func<Shape, Vertex, int>? weight)
    {
        if (parts == 1) return new int[cells.Count];
        int[] weights = Weights(cells, weight);
        if (cells.Dimension == 1 || weights.Sum() / parts < (long)FewestCellsForMetis * weights.Max()) return CutCurve(cells, weights, parts);
        (int[] starts, int[] neighbours) = DualGraph(cells);
        return starts[^1] == 0 ? CutCurve(cells, weights, parts) : Metis.Partition(starts, neighbours, weights, parts);
    }

    static int[] Weights(ITopology cells, Func<Shape, Vertex, int>? weight)
    {
        var weights = new int[cells.Count];
        long total = 0;
        for (int cell = 0; cell < weights.Length; cell++)
            total += weights[cell] = Math.Max(1, weight?.Invoke(cells.ShapeOf(cell), cells.Centre(cell)) ?? 1);
        long divisor = total / LargestTotalWeight + 1;
        foreach (ref int scaled in weights.AsSpan()) scaled = (int)Math.Max(1, scaled / divisor);
        return weights;
    }

    /// <summary>Each cell's neighbours in compressed rows, less the loops and double links of a narrow periodic mesh.</summary>
    static (int[] Starts, int[] Neighbours) DualGraph(ITopology cells)
    {
        int[] starts = new int[cells.Count + 1], neighbours = new int[2 * cells.Dimension * cells.Count];
        for (int cell = 0, count = 0; cell < cells.Count; starts[++cell] = count)
        {
            for (int face = 0, faces = cells.ShapeOf(cell).Faces; face < faces; face++)
            {
                int other = cells.Neighbour(cell, face).Cell;
                if (other >= 0 && other != cell && !neighbours.AsSpan(starts[cell]..count).Contains(other)) neighbours[count++] = other;
            }
        }
        return (starts, neighbours);
    }

    /// <summary>Cuts the Hilbert curve into stretches of equal weight.</summary>
    static int[] CutCurve(ITopology cells, int[] weights, int parts)
    {
        var owners = new int[cells.Count];
        long total = weights.Sum(), passed = 0;
        foreach (int cell in cells.AlongCurve([.. Enumerable.Range(0, cells.Count)]))
        {
            owners[cell] = (int)((passed + weights[cell] / 2) * parts / total);
            passed += weights[cell];
        }
        return owners;
    }
}
