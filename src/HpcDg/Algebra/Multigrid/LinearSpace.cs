using HpcDg.Algebra.Matrices;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Multigrid;

/// <summary>
/// The first coarse space: continuous functions of degree 1, with one block of all variables at each vertex. They have no jumps, so
/// the penalties that make a discontinuous coarse level too stiff vanish (Dobrev et al. 2006, Numer. Linear Algebra Appl. 13, 753).
/// A row without vertices adds its constants instead.
/// </summary>
internal static class LinearSpace
{
    /// <summary>Collective. The prolongation from that space.</summary>
    public static DistributedMatrix Prolongation(BlockMatrix matrix)
    {
        Communicator ranks = matrix.Ranks;
        int variables = matrix.Variables;
        (Dictionary<long, Address> vertices, int nodes) = Share(ranks, [.. matrix.Rows.SelectMany(row => row.Vertices).Distinct()]);
        int[] starts = Offsets.Of(Enumerable.Repeat(variables, nodes + matrix.Rows.Count(row => row.Vertices.Length == 0)));
        var halo = new BlockHalo(ranks, starts, [.. vertices.Values.Where(address => address.Rank != ranks.Rank).Order()]);

        long values = matrix.Rows.Sum(row => (long)Math.Max(row.Hats.Length, row.Unknowns.Length) * variables);
        var blocks = new SparseBlocks<double>(matrix.Local.RowStarts, halo.Starts, values);
        var sum = new RowSum(halo.Starts);
        foreach (BlockRow row in matrix.Rows)
        {
            int size = row.Unknowns.Length;
            sum.Start(size);
            for (int vertex = 0; vertex < Math.Max(row.Vertices.Length, 1); vertex++)
            {
                Span<double> block = sum[row.Vertices.Length > 0 ? halo.Find(vertices[row.Vertices[vertex]]) : nodes++];
                for (int i = 0; i < size; i++)
                    block[row.Unknowns[i].Variable * size + i] += row.Vertices.Length > 0 ? row.Hats[vertex * size + i] : row.Constant(i);
            }
            sum.AppendTo(blocks);
        }
        return new(blocks, halo);
    }

    /// <summary>Gives each vertex to the lowest rank that has it. The ranks meet at one that they know from its number.</summary>
    static (Dictionary<long, Address> Addresses, int Own) Share(Communicator ranks, long[] vertices)
    {
        ILookup<int, long> byRegistrar = vertices.ToLookup(vertex => (int)((ulong)vertex % (ulong)ranks.Size));
        long[][] asked = [.. Enumerable.Range(0, ranks.Size).Select(rank => byRegistrar[rank].ToArray())];
        long[][] registered = ranks.Exchange<long>(asked);

        Dictionary<long, Address> addresses = Lowest(_ => new(ranks.Rank, 0));
        int own = 0;
        foreach (long vertex in vertices)
        {
            if (addresses[vertex].Rank == ranks.Rank) addresses[vertex] = new(ranks.Rank, own++);
        }
        return (Lowest(vertex => addresses[vertex]), own);

        Dictionary<long, Address> Lowest(Converter<long, Address> claim)
        {
            Address[][] claims = ranks.Exchange<Address>([.. asked.Select(list => Array.ConvertAll(list, claim))]);
            var first = new Dictionary<long, Address>();
            foreach ((long vertex, Address address) in Pairs(registered, claims)) first.TryAdd(vertex, address);
            Address[][] answers = ranks.Exchange<Address>([.. registered.Select(list => Array.ConvertAll(list, vertex => first[vertex]))]);
            return Pairs(asked, answers).ToDictionary();
        }

        static IEnumerable<(long, Address)> Pairs(long[][] vertices, Address[][] addresses) =>
            vertices.SelectMany((list, rank) => list.Zip(addresses[rank]));
    }
}
