using HpcDg.Parallel;

namespace HpcDg.Algebra.Matrices;

/// <summary>Zero blocks for rows that name their columns by global number, and that number for each local column.</summary>
internal sealed record BlockPattern(SparseBlocks<double> Blocks, BlockHalo Halo, long[] Numbers)
{
    /// <summary>Collective.</summary>
    public static BlockPattern Of(Communicator ranks, IReadOnlyList<BlockRow> rows)
    {
        var places = new Dictionary<long, int>(rows.Count);
        foreach (BlockRow row in rows) places.Add(row.Number, places.Count);

        ILookup<int, long> remote = rows.SelectMany(row => row.Columns).Where(id => id.Rank != ranks.Rank).Distinct()
            .ToLookup(id => id.Rank, id => id.Number);
        long[][] wanted = [.. Enumerable.Range(0, ranks.Size).Select(rank => remote[rank].ToArray())];
        int[][] found = ranks.Exchange<int>([.. ranks.Exchange<long>(wanted).Select(asked => Array.ConvertAll(asked, n => places[n]))]);
        Address[] ghosts = [.. found.SelectMany((indices, rank) => indices.Select(index => new Address(rank, index)))];
        long[] ghostNumbers = [.. wanted.SelectMany(numbers => numbers)];
        Array.Sort(ghosts, ghostNumbers);
        foreach (long number in ghostNumbers) places.Add(number, places.Count);

        int[] starts = Offsets.Of(rows.Select(row => row.Unknowns.Length));
        var halo = new BlockHalo(ranks, starts, ghosts);
        int[][] columns =
            [.. rows.Select((row, own) => row.Columns.Select(id => places[id.Number]).Append(own).Distinct().Order().ToArray())];
        long values = rows.Select((row, own) => row.Unknowns.Length * columns[own].Sum(column => (long)halo.Size(column))).Sum();
        SparseBlocks<double> blocks = ranks.Together(() => new SparseBlocks<double>(starts, halo.Starts, values));
        foreach (int[] row in columns)
        {
            foreach (int column in row) blocks.Append(column);
            blocks.EndRow();
        }
        return new(blocks, halo, [.. rows.Select(row => row.Number), .. ghostNumbers]);
    }
}
