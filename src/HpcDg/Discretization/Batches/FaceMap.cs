using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>Joins every face of a layout to what lies across it.</summary>
internal sealed unsafe class FaceMap
{
    readonly BatchLayout layout;
    readonly Halo halo;
    readonly int rank;

    public FaceMap(Arena arena, BatchLayout layout, Halo halo, int rank)
    {
        (this.layout, this.halo, this.rank) = (layout, halo, rank);
        Dictionary<SideKind, List<Side>> irregular = [];
        OfBatch = JoinBatches(arena, irregular);
        Sides = [.. irregular.SelectMany(group => JoinSides(arena, group.Key, group.Value))];
        foreach (FaceSet set in All) set.Survey(layout.Mesh);
    }

    public BatchFaces[] OfBatch { get; }

    public SideBatch[] Sides { get; }

    public IEnumerable<FaceSet> All => OfBatch.Concat<FaceSet>(Sides);

    /// <summary>The rows of a table over the points of all sets.</summary>
    public long PointRows { get; private set; }

    /// <summary>The rows of the field in which the sides' fluxes wait.</summary>
    public int SideFluxRows { get; private set; }

    /// <summary>Speeds up the traces of fields like this one.</summary>
    public void Locate(Field field, Arena arena)
    {
        int* offsets = arena.Allocate<int>(PointRows * Width);
        foreach (BatchFaces faces in OfBatch) faces.Locate(field, offsets + faces.FirstPoint * Width);
    }

    BatchFaces[] JoinBatches(Arena arena, Dictionary<SideKind, List<Side>> irregular)
    {
        var sets = new BatchFaces[layout.Batches.Length];
        FaceGeometry* geometry = arena.Allocate<FaceGeometry>(layout.Batches.Sum(batch => (long)batch.Operator.Faces));
        int* slots = arena.Allocate<int>(layout.Batches.Sum(batch => (long)batch.Operator.FacePoints) * Width);
        foreach (Batch batch in layout.Batches)
        {
            BatchFaces set = sets[batch.Index] = new(layout, batch, PointRows, geometry, slots);
            for (int face = 0; face < set.Faces; face++, slots += set.PointsPerFace * Width)
            {
                for (int lane = 0; lane < Width; lane++)
                {
                    Side side = set.Side(face, lane);
                    SideKind kind = KindOf(side);
                    if (kind.Boundary < 0 && kind.OuterDegree == kind.Degree)
                    {
                        WriteOuterSlots(side, kind, slots + lane);
                        continue;
                    }
                    WriteOwnSlots(side, slots + lane);
                    if (lane < batch.Count && !irregular.TryAdd(kind, [side])) irregular[kind].Add(side);
                }
            }
            geometry += set.Faces;
            PointRows += set.Points;
        }
        return sets;
    }

    List<SideBatch> JoinSides(Arena arena, SideKind kind, List<Side> sides)
    {
        Mortar mortar = layout.BatchOf(sides[0].Element).Operator.Derived(kind, op => new Mortar(kind, op));
        int count = (sides.Count + Width - 1) / Width, innerRoom = mortar.InnerNodes * Width, outerRoom = mortar.OuterNodes * Width;
        FaceGeometry* geometry = arena.Allocate<FaceGeometry>(count);
        int* inner = arena.Allocate<int>((long)count * innerRoom), outer = arena.Allocate<int>((long)count * outerRoom);
        List<SideBatch> batches = [];
        foreach (Side[] members in sides.Chunk(Width))
        {
            var batch = new SideBatch(mortar, members, PointRows, SideFluxRows, geometry++, inner, outer);
            for (int lane = 0; lane < Width; lane++)
            {
                WriteOwnSlots(batch.Side(0, lane), inner + lane);
                if (kind.Boundary >= 0) WriteOwnSlots(batch.Side(0, lane), outer + lane);
                else WriteOuterSlots(batch.Side(0, lane), kind, outer + lane);
            }
            foreach ((int lane, Side side) in members.Index()) AddPatch(side, SideFluxRows * Width + lane);
            batches.Add(batch);
            inner += innerRoom;
            outer += outerRoom;
            (PointRows, SideFluxRows) = (PointRows + batch.Points, SideFluxRows + mortar.InnerNodes);
        }
        return batches;
    }

    void AddPatch(Side side, int slot)
    {
        Batch batch = layout.BatchOf(side.Element);
        BatchFaces faces = OfBatch[batch.Index];
        (int first, int last) = layout.LaneRange(side.Element);
        for (int lane = first; lane <= last; lane++) faces.Patches = [.. faces.Patches, new(side.Face, lane, slot)];
    }

    SideKind KindOf(Side side)
    {
        FaceLink link = layout.Mesh.Across(side.Element, side.Face);
        int degree = layout.BatchOf(side.Element).Operator.Degree;
        if (link.IsBoundary) return new(degree, degree, link.Index, IsShared: false);
        return new(degree, link.Rank == rank ? layout.BatchOf(link.Index).Operator.Degree : halo.Across(side).Degree, -1, link.Rank != rank);
    }

    /// <summary>The slot of an element's first node, and the nodes on one of its faces.</summary>
    (int First, int[] Nodes) OnFace(Side side) => (layout.Slot(side.Element, 0), layout.BatchOf(side.Element).Operator.Element.FaceNodes[side.Face]);

    void WriteOwnSlots(Side side, int* slots)
    {
        (int first, int[] nodes) = OnFace(side);
        for (int node = 0; node < nodes.Length; node++) slots[node * Width] = first + nodes[node] * Width;
    }

    /// <summary>The neighbour's face nodes, turned round to run the way that this side does.</summary>
    void WriteOuterSlots(Side side, SideKind kind, int* slots)
    {
        FaceLink link = layout.Mesh.Across(side.Element, side.Face);
        (int first, int[]? nodes) = kind.IsShared ? (halo.Across(side).FirstSlot, null) : OnFace(new(link.Index, link.Face));
        for (int node = layout.Mesh.Shape(side.Element).FaceNodes(kind.OuterDegree) - 1; node >= 0; node--, slots += Width)
            *slots = first + (nodes is null ? node : nodes[node] * Width);
    }
}
