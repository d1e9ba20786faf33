using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>
/// The faces shared with other ranks. The neighbours' face nodes arrive straight into ghost rows at the end of a field, so a
/// face between ranks goes through the same arithmetic as any other, and the bits do not depend on the partition.
/// </summary>
internal sealed unsafe class Halo
{
    readonly Communicator ranks;
    readonly Dictionary<Side, (int Degree, int FirstSlot)> ghosts = [];
    readonly List<Neighbour> rowsByRank = [];
    readonly int* sentSlots;
    readonly int sentRows, firstGhostRow;

    /// <summary>Collective.</summary>
    public Halo(Arena arena, BatchLayout layout, Communicator ranks) : this(arena, layout, ranks, layout.NodeRows, layout.FaceSlot)
    {
    }

    /// <summary>Collective. For fields with <paramref name="ownRows"/> rows, in which <paramref name="slotOf"/> finds a face's values.</summary>
    public Halo(Arena arena, BatchLayout layout, Communicator ranks, int ownRows, Func<Side, int, int> slotOf)
    {
        (this.ranks, firstGhostRow, Rows) = (ranks, ownRows, ownRows);
        MeshPart mesh = layout.Mesh;
        FaceLink Link(Side side) => mesh.Across(side.Element, side.Face);
        int Degree(Side side) => layout.BatchOf(side.Element).Operator.Degree;
        int Nodes(Side side, int degree) => mesh.Shape(side.Element).FaceNodes(degree);

        // A message lists its faces by the sender's element numbers, which both ends know.
        ILookup<int, Side> shared = SharedSides(layout, ranks.Rank).OrderBy(side => (mesh.Number(side.Element), side.Face)).ToLookup(side => Link(side).Rank);
        int[][] theirDegrees = ranks.Exchange<int>([.. Enumerable.Range(0, ranks.Size).Select(rank => shared[rank].Select(Degree).ToArray())]);

        List<int> sent = [];
        foreach (IGrouping<int, Side> sides in shared.OrderBy(sides => sides.Key))
        {
            int before = sent.Count, slot = Rows * Width;
            sent.AddRange(sides.SelectMany(side => Enumerable.Range(0, Nodes(side, Degree(side))).Select(node => slotOf(side, node))));
            while (sent.Count % Width != 0) sent.Add(sent[^1]);
            foreach ((Side side, int degree) in sides.OrderBy(side => (Link(side).Element, Link(side).Face)).Zip(theirDegrees[sides.Key]))
            {
                ghosts[side] = (degree, slot);
                slot += Nodes(side, degree);
            }
            rowsByRank.Add(new(sides.Key, (sent.Count - before) / Width, (slot + Width - 1) / Width - Rows));
            Rows += rowsByRank[^1].Received;
        }
        sentSlots = arena.Copy<int>([.. sent]);
        sentRows = sent.Count / Width;
    }

    /// <summary>The rows of a field with its ghosts.</summary>
    public int Rows { get; }

    /// <summary>The degree of the element across a shared face, and the slot of the first of its face nodes, which are consecutive.</summary>
    public (int Degree, int FirstSlot) Across(Side side) => ghosts[side];

    public Exchange For(Arena arena, int variables) => new(this, arena.Allocate<Lanes>((long)sentRows * variables), ranks.Connect(
        [.. rowsByRank.Select(rows => new Neighbour(rows.Rank, rows.Sent * variables * Width, rows.Received * variables * Width))]));

    static IEnumerable<Side> SharedSides(BatchLayout layout, int rank) =>
        from batch in layout.Batches.Skip(layout.InteriorBatches)
        from lane in Enumerable.Range(0, batch.Count)
        from face in Enumerable.Range(0, batch.Operator.Faces)
        let side = new Side(layout.Element(batch, lane), face)
        where layout.Mesh.Across(side.Element, face) is { IsBoundary: false } link && link.Rank != rank
        select side;

    /// <summary>Fills the ghosts of fields with one number of variables.</summary>
    public sealed class Exchange(Halo halo, Lanes* outgoing, IHaloExchange messages)
    {
        public void Start(Field field)
        {
            field.Gather(halo.sentSlots, halo.sentRows, outgoing);
            messages.Start((double*)outgoing, (double*)field.Row(halo.firstGhostRow));
        }

        public void Nudge() => messages.Nudge();

        public void Finish() => messages.Finish();

        /// <summary>Both at once, where there is nothing to do meanwhile.</summary>
        public void Complete(Field field)
        {
            Start(field);
            Finish();
        }
    }
}
