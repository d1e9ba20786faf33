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

    public static int[] Owners(ITopology cells, int parts, Func<int, int> weight, Cadence[]? cadences)
    {
        if (parts == 1) return new int[cells.Count];
        int[] weights = Weights(cells, weight);
        int[] kinds = Kinds(cadences ?? new Cadence[cells.Count], parts);
        if (cells.Dimension == 1 || weights.Sum() / parts < (long)FewestCellsForMetis * weights.Max()) return CutCurve(cells, weights, kinds, parts);
        (int[] starts, int[] neighbours) = DualGraph(cells);
        if (starts[^1] == 0) return CutCurve(cells, weights, kinds, parts);

        int count = kinds.Max() + 1;
        var byKind = new int[count * cells.Count];
        for (int cell = 0; cell < cells.Count; cell++) byKind[count * cell + kinds[cell]] = weights[cell];
        return Metis.Partition(starts, neighbours, byKind, parts);
    }

    /// <summary>
    /// Ranks wait for each other at every tick, so each time level is balanced on its own. One that is too small to share out
    /// goes with the next coarser.
    /// </summary>
    static int[] Kinds(Cadence[] cadences, int parts)
    {
        var kindOf = new int[byte.MaxValue + 1];
        int kind = 0, held = 0, left = cadences.Length, enough = FewestCellsForMetis * parts;
        foreach ((byte level, int count) in cadences.CountBy(cadence => cadence.Level).OrderByDescending(pair => pair.Key))
        {
            if (held >= enough && left >= enough) (kind, held) = (kind + 1, 0);
            (kindOf[level], held, left) = (kind, held + count, left - count);
        }
        return Array.ConvertAll(cadences, cadence => kindOf[cadence.Level]);
    }

    static int[] Weights(ITopology cells, Func<int, int> weight)
    {
        var weights = new int[cells.Count];
        long total = 0;
        for (int cell = 0; cell < weights.Length; cell++) total += weights[cell] = Math.Max(1, weight(cell));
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

    /// <summary>Cuts the Hilbert curve into stretches of equal weight, for each kind of cell on its own.</summary>
    static int[] CutCurve(ITopology cells, int[] weights, int[] kinds, int parts)
    {
        var owners = new int[cells.Count];
        long[] total = new long[kinds.Max() + 1], passed = new long[total.Length];
        for (int cell = 0; cell < cells.Count; cell++) total[kinds[cell]] += weights[cell];
        foreach (int cell in cells.AlongCurve([.. Enumerable.Range(0, cells.Count)]))
        {
            owners[cell] = (int)((passed[kinds[cell]] + weights[cell] / 2) * parts / total[kinds[cell]]);
            passed[kinds[cell]] += weights[cell];
        }
        return owners;
    }
}
