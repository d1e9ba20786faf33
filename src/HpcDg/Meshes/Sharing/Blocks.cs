using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Meshes.Sharing;

/// <summary>How blocks meet, in compressed rows without loops or double links.</summary>
/// <param name="Faces">How many each link stands for.</param>
/// <param name="Places">Of each block, along the Hilbert curve.</param>
internal sealed record BlockGraph(int[] Starts, int[] Neighbours, int[] Faces, UInt128[] Places);

/// <summary>
/// A mesh cut into equal stretches of a route, which the partitioner moves as wholes. They are single cells in a small mesh. In a large one
/// their number goes with the parts, so that no rank needs memory for every cell.
/// </summary>
internal sealed class Blocks
{
    const long AlwaysAffordable = 1 << 17, MostForEachPart = 256;

    readonly Topology cells;
    readonly Route route;

    public Blocks(Topology cells, int parts)
    {
        // Blocks of a refined mesh are then whole cells of a coarser one.
        long most = Math.Max(Math.Max(AlwaysAffordable, MostForEachPart * parts), cells.FewestBlocks);
        while (cells.Count > most * Size) Size *= cells.Dimension == 2 ? 4 : 2;
        Count = (int)((cells.Count + Size - 1) / Size);
        (this.cells, route) = (cells, Size == 1 ? Route.ByAddress : cells.RouteFor(Count));
    }

    /// <summary>The cells in each but the last.</summary>
    public long Size { get; } = 1;

    public int Count { get; }

    public long SizeOf(int block) => Math.Min(Size, cells.Count - block * Size);

    public int Of(long address) => (int)(route.PositionOf(address) / Size);

    /// <summary>Collective. Each rank looks at as many blocks. Only the root gets the graph; that of the others is empty.</summary>
    public BlockGraph Gather(Communicator ranks)
    {
        List<int> lengths = [], neighbours = [], faces = [];
        List<UInt128> places = [];
        ranks.Together(() =>
        {
            long[] cuts = Shares.EvenCuts(Count, ranks.Size);
            using Cursor cursor = cells.Open();
            for (int block = (int)cuts[ranks.Rank]; block < cuts[ranks.Rank + 1]; block++)
            {
                int start = neighbours.Count;
                for (long k = 0; k < SizeOf(block); k++)
                {
                    MeshCell cell = cursor.At(route.AddressAt(block * Size + k));
                    if (k == 0) places.Add(cells.PlaceOnCurve(cell));
                    foreach (CellLink link in cell.Links.AsSpan(0, cell.Shape.Faces))
                    {
                        if (!link.IsBoundary && Of(link.Address) is var other && other != block) Link(other, start);
                    }
                }
                lengths.Add(neighbours.Count - start);
            }
        });

        int[] starts = [0, .. ranks.GatherOnRoot<int>([.. lengths])];
        for (int block = 1; block < starts.Length; block++) starts[block] += starts[block - 1];
        return new(starts, ranks.GatherOnRoot<int>([.. neighbours]), ranks.GatherOnRoot<int>([.. faces]), ranks.GatherOnRoot<UInt128>([.. places]));

        void Link(int other, int start)
        {
            int known = neighbours.IndexOf(other, start);
            if (known >= 0) faces[known]++;
            else
            {
                neighbours.Add(other);
                faces.Add(1);
            }
        }
    }

    /// <summary>From the part of each block.</summary>
    public Shares Share(int[] owners, int parts)
    {
        int[] firsts = [.. Enumerable.Range(0, Count).Where(block => block == 0 || owners[block] != owners[block - 1])];
        return new(route, [.. firsts.Select(block => block * Size), cells.Count], Array.ConvertAll(firsts, block => owners[block]), parts);
    }
}
