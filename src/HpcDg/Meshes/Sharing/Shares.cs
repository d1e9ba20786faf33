using HpcDg.Numerics;

namespace HpcDg.Meshes.Sharing;

/// <param name="HaloFaces">Its faces that meet another part.</param>
/// <param name="Neighbours">The parts that they meet.</param>
internal readonly record struct PartSize(long Elements, long HaloFaces, int Neighbours);

/// <summary>Which part has each cell: stretches of a route, and their owners. Its size goes with the stretches, not with the cells.</summary>
internal sealed class Shares
{
    readonly Route route;
    readonly long[] cuts, counts;
    readonly int[] owners;

    /// <summary>For each stretch, the cells that its owner has in earlier ones.</summary>
    readonly long[] before;

    /// <summary>Each part's first stretch, and each stretch's next of the same part; -1 for none.</summary>
    readonly int[] first, next;

    /// <param name="cuts">Where each stretch starts, and the last ends.</param>
    public Shares(Route route, long[] cuts, int[] owners, int parts)
    {
        (this.route, this.cuts, this.owners) = (route, cuts, owners);
        (counts, before, first, next) = (new long[parts], new long[owners.Length], new int[parts], new int[owners.Length]);
        for (int k = 0; k < owners.Length; k++)
        {
            before[k] = counts[owners[k]];
            counts[owners[k]] += cuts[k + 1] - cuts[k];
        }
        Array.Fill(first, -1);
        for (int k = owners.Length - 1; k >= 0; k--) (next[k], first[owners[k]]) = (first[owners[k]], k);
    }

    public int Parts => counts.Length;

    /// <summary>They round up, so that the root has a cell however few there are.</summary>
    public static long[] EvenCuts(long count, int parts) =>
        [.. Enumerable.Range(0, parts + 1).Select(part => (long)(((Int128)count * part + parts - 1) / parts))];

    public static IEnumerable<long> Stretch(long start, long end)
    {
        for (long position = start; position < end; position++) yield return position;
    }

    public long CountOf(int part) => counts[part];

    /// <summary>Goes once through the mesh, and makes no part.</summary>
    public PartSize[] Measure(Topology cells)
    {
        using Cursor cursor = cells.Open();
        return [.. Enumerable.Range(0, Parts).Select(part =>
        {
            (HashSet<int> met, long faces) = ([], 0);
            foreach (MeshCell cell in Addresses(part).Select(cursor.At))
            {
                foreach (CellLink link in cell.Links.AsSpan(0, cell.Shape.Faces))
                {
                    int other = link.IsBoundary ? part : Find(link.Address).Part;
                    if (other == part) continue;
                    met.Add(other);
                    faces++;
                }
            }
            return new PartSize(counts[part], faces, met.Count);
        })];
    }

    /// <summary>A part's cells, in the order of the route.</summary>
    public IEnumerable<long> Addresses(int part)
    {
        for (int k = first[part]; k >= 0; k = next[k])
        {
            for (long position = cuts[k]; position < cuts[k + 1]; position++) yield return route.AddressAt(position);
        }
    }

    /// <summary>A cell's part, and its place among that part's <see cref="Addresses"/>.</summary>
    public (int Part, long Index) Find(long address)
    {
        long position = route.PositionOf(address);
        int low = 0;
        for (int length = owners.Length; length > 1; length -= length / 2)
        {
            if (cuts[low + length / 2] <= position) low += length / 2;
        }
        return (owners[low], before[low] + position - cuts[low]);
    }
}
