using HpcDg.Parallel;

namespace HpcDg.Meshes.Sharing;

/// <summary>What one cell costs, and at which time level.</summary>
internal readonly record struct Load(long Address, int Weight, byte Level);

/// <summary>Decides which part has each cell. Every method is collective, and its result does not depend on the ranks that work it out.</summary>
internal static class Partitioning
{
    /// <summary>With fewer blocks in a part, counted in the heaviest, METIS may leave parts empty and complain on standard output.</summary>
    const int FewestForMetis = 16;

    /// <summary>METIS adds weights, and doubles their sum, in 32 bits.</summary>
    const long LargestTotalWeight = 1 << 29;

    /// <summary>Parts that are known already are kept if none has more than this many times the mean. METIS aims at 1.03.</summary>
    const double Tolerated = 1.04;

    const int Levels = byte.MaxValue + 1;

    public static Shares Even(Topology cells, int parts, Communicator ranks)
    {
        long[]? cuts = parts == 1 ? [0, cells.Count] : cells.Cuts(parts);
        if (cuts is not null && IsBalanced(cuts.Zip(cuts.Skip(1), (start, end) => end - start).Max(), cells.Count, parts, grain: 1))
            return new(cells.RouteFor(parts), cuts, [.. Enumerable.Range(0, parts)], parts);
        var blocks = new Blocks(cells, parts);
        return Share(cells, blocks, [.. Enumerable.Range(0, blocks.Count).Select(blocks.SizeOf)], parts, ranks);
    }

    /// <param name="loads">Each cell's is given by one rank.</param>
    public static Shares ByLoad(Topology cells, Load[] loads, int parts, Communicator ranks)
    {
        if (parts == 1) return Even(cells, parts, ranks);
        var blocks = new Blocks(cells, parts);
        int[] kindOf = Kinds(loads, FewestForMetis * blocks.Size * parts, ranks);
        int kinds = kindOf.Max() + 1;
        var weights = new long[kinds * blocks.Count];
        foreach (Load load in loads) weights[kinds * blocks.Of(load.Address) + kindOf[load.Level]] += Math.Max(1, load.Weight);
        ranks.Reduce(weights, Reduction.Sum);
        return Share(cells, blocks, weights, parts, ranks);
    }

    /// <summary>Whether the ranks' own loads are about equal, at every time level.</summary>
    public static bool IsBalanced(Load[] loads, Communicator ranks)
    {
        int[] kindOf = Kinds(loads, FewestForMetis * ranks.Size, ranks);
        var totals = new long[kindOf.Max() + 1];
        foreach (Load load in loads) totals[kindOf[load.Level]] += load.Weight;
        long[] largest = [.. totals];
        ranks.Reduce(largest, Reduction.Max);
        ranks.Reduce(totals, Reduction.Sum);
        return largest.Zip(totals).All(kind => IsBalanced(kind.First, kind.Second, ranks.Size, grain: 0));
    }

    static bool IsBalanced(long largest, long total, int parts, int grain) => largest - grain < Tolerated * total / parts;

    /// <summary>
    /// Ranks wait for each other at every tick, so each time level is balanced on its own. One that is too small to share out
    /// goes with the next coarser.
    /// </summary>
    static int[] Kinds(Load[] loads, long enough, Communicator ranks)
    {
        (long[] counts, int[] kindOf) = (new long[Levels], new int[Levels]);
        foreach (Load load in loads) counts[load.Level]++;
        ranks.Reduce(counts, Reduction.Sum);
        (int kind, long held, long left) = (0, 0, counts.Sum());
        for (int level = Levels - 1; level >= 0; level--)
        {
            if (held >= enough && left >= enough) (kind, held) = (kind + 1, 0);
            (kindOf[level], held, left) = (kind, held + counts[level], left - counts[level]);
        }
        return kindOf;
    }

    /// <param name="weights">For each block, one of each kind.</param>
    static Shares Share(Topology cells, Blocks blocks, long[] weights, int parts, Communicator ranks)
    {
        BlockGraph graph = blocks.Gather(ranks);
        return blocks.Share(ranks.Broadcast(ranks.Together(() => ranks.IsRoot ? Owners(graph, weights, parts, isRow: cells.Dimension == 1) : [])), parts);
    }

    static int[] Owners(BlockGraph graph, long[] weights, int parts, bool isRow)
    {
        long total = weights.Sum(), divisor = total / LargestTotalWeight + 1;
        return isRow || total / parts < FewestForMetis * weights.Max() || graph.Neighbours.Length == 0
            ? CutCurve(graph.Places, weights, parts)
            : Metis.Partition(graph.Starts, graph.Neighbours, Array.ConvertAll(weights, weight => (int)((weight + divisor - 1) / divisor)), parts, graph.Faces);
    }

    /// <summary>Cuts the Hilbert curve into stretches of equal weight, for each kind of block on its own. A mixed one counts as its finest.</summary>
    static int[] CutCurve(UInt128[] places, long[] weights, int parts)
    {
        int kinds = weights.Length / places.Length;
        int[] order = [.. Enumerable.Range(0, places.Length)], owners = new int[places.Length];
        Array.Sort(places, order);
        long[] total = new long[kinds], passed = new long[kinds];
        foreach ((int kind, long weight) in order.Select(Weigh)) total[kind] += weight;
        foreach (int block in order)
        {
            (int kind, long weight) = Weigh(block);
            owners[block] = (int)((Int128)(passed[kind] + weight / 2) * parts / total[kind]);
            passed[kind] += weight;
        }
        return owners;

        (int Kind, long Weight) Weigh(int block) =>
            (weights.AsSpan(kinds * block, kinds).IndexOfAnyExcept(0), new ArraySegment<long>(weights, kinds * block, kinds).Sum());
    }
}
