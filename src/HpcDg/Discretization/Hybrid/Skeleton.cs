using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>The unknowns on a face, as one of its sides sees them.</summary>
/// <param name="Id">The face's number and owner.</param>
/// <param name="Unknowns">None where every species has a given value.</param>
/// <param name="Follows">Whether the other side owns the face, so that its modes run against this one.</param>
/// <param name="Block">Its place among this rank's rows and then the ghosts.</param>
internal readonly record struct TraceBlock(BlockId Id, Unknown[] Unknowns, bool Follows, int Block)
{
    public double Sign(Unknown unknown) => Follows && unknown.Degree % 2 == 1 ? -1 : 1;
}

/// <summary>A block that an element adds to the row of a face that another rank owns.</summary>
internal readonly record struct RemoteBlock(long Row, BlockId Column, int Size);

/// <summary>
/// The traces of some species: Legendre modes on each face, up to the lower degree of its two elements. A face belongs to the side with
/// the lower number. A batch holds its sides' modes as [species][face][mode], with zeros for those that are not unknowns.
/// </summary>
internal sealed unsafe class Skeleton
{
    readonly DgSpace space;
    readonly int species;
    readonly TraceBlock[] sides;
    readonly Dictionary<long, int> blockOf = [];

    /// <summary>Collective.</summary>
    public Skeleton(DgSpace space, IReadOnlyList<BoundaryCondition> boundaries, int[] members)
    {
        (this.space, species, sides) = (space, members.Length, new TraceBlock[space.Mesh.Count * ShapeGeometry.MostCorners]);
        Dictionary<(int Boundary, int Modes), Unknown[]> kinds = [];
        List<Side> leading = [], following = [];
        foreach (Side side in Enumerable.Range(0, Mesh.Count).SelectMany(SidesOf))
        {
            FaceLink link = Mesh.Across(side.Element, side.Face);
            (int Boundary, int Modes) kind = (link.IsBoundary ? link.Index : -1, ModesOn(side, link));
            Unknown[] unknowns = kinds.GetValueOrDefault(kind) ?? (kinds[kind] = UnknownsOf(kind.Boundary, kind.Modes));
            long own = Number(Mesh.Number(side.Element), side.Face), other = link.IsBoundary ? own : Number(link.Element, link.Face);
            this[side] = new(other < own ? new(other, link.Rank) : new(own, Ranks.Rank), unknowns, other < own, Block: -1);
            if (unknowns.Length > 0) (other < own ? following : leading).Add(side);
        }
        foreach (Side side in leading) blockOf.Add(this[side].Id.Number, blockOf.Count);

        Lent = [.. following.Where(side => this[side].Id.Rank != Ranks.Rank).OrderBy(side => this[side].Id.Rank)];
        Halo = FindGhosts(Offsets.Of(leading.Select(side => this[side].Unknowns.Length)));
        foreach (Side side in leading.Concat(following)) this[side] = this[side] with { Block = blockOf[this[side].Id.Number] };
        Borrowed = Ranks.Exchange<RemoteBlock>(ToOwners(BlocksOf));
        Rows = DescribeRows(leading);

        Unknown[] UnknownsOf(int boundary, int modes) =>
        [
            .. from index in Enumerable.Range(0, species)
               where boundary < 0 || !boundaries[boundary].Diffusion[members[index]].IsValue
               from degree in Enumerable.Range(0, modes)
               select new Unknown(index, degree),
        ];
    }

    public IReadOnlyList<BlockRow> Rows { get; }

    /// <summary>Extends a vector to all faces of this rank's elements.</summary>
    public BlockHalo Halo { get; }

    /// <summary>The sides of faces that other ranks own, in the order of those ranks.</summary>
    public Side[] Lent { get; }

    /// <summary>From each rank, what the sides that it lends add to this rank's rows.</summary>
    public RemoteBlock[][] Borrowed { get; }

    MeshPart Mesh => space.Mesh;

    Communicator Ranks => space.Ranks;

    public ref TraceBlock this[Side side] => ref sides[side.Element * ShapeGeometry.MostCorners + side.Face];

    public double[] NewVector() => new double[Halo.Starts[^1]];

    public int RowOf(long number) => blockOf[number];

    /// <summary>Where an unknown stands among the modes of a batch.</summary>
    public static int Place(Batch batch, int face, Unknown unknown) =>
        unknown.Variable * batch.Operator.FacePoints + face * batch.Operator.FaceRule.Count + unknown.Degree;

    public IEnumerable<RemoteBlock> BlocksOf(Side side) =>
        Joined(side.Element).Select(
            column => new RemoteBlock(this[side].Id.Number, column.Id, this[side].Unknowns.Length * column.Unknowns.Length));

    public void Read(Batch batch, double[] vector, Lanes* modes)
    {
        new Span<Lanes>(modes, species * batch.Operator.FacePoints).Clear();
        for (int lane = 0; lane < Width; lane++)
        {
            for (int face = 0; face < batch.Operator.Faces; face++)
            {
                TraceBlock block = this[new(space.Layout.Element(batch, lane), face)];
                int next = block.Block < 0 ? 0 : Halo.Starts[block.Block];
                foreach (Unknown unknown in block.Unknowns)
                    Lane(modes + Place(batch, face, unknown), lane) = block.Sign(unknown) * vector[next++];
            }
        }
    }

    /// <summary>The transpose of <see cref="Read"/>. What goes to the ghosts waits there for <see cref="BlockHalo.Scatter"/>.</summary>
    public void Add(Batch batch, Lanes* modes, double[] vector)
    {
        for (int lane = 0; lane < batch.Count; lane++)
        {
            for (int face = 0; face < batch.Operator.Faces; face++)
            {
                TraceBlock block = this[new(space.Layout.Element(batch, lane), face)];
                int next = block.Block < 0 ? 0 : Halo.Starts[block.Block];
                foreach (Unknown unknown in block.Unknowns)
                    vector[next++] += block.Sign(unknown) * Lane(modes + Place(batch, face, unknown), lane);
            }
        }
    }

    static long Number(long element, int face) => element * ShapeGeometry.MostCorners + face;

    /// <summary>(1 - x) / 2 and then (1 + x) / 2, in the orthonormal modes.</summary>
    static double[] Hats(Unknown[] unknowns) =>
        [.. from slope in (int[])[-1, 1]
            from unknown in unknowns
            select unknown.Degree switch { 0 => 1 / Math.Sqrt(2), 1 => slope / Math.Sqrt(6), _ => 0 }];

    IEnumerable<Side> SidesOf(int element) => Enumerable.Range(0, Mesh.Shape(element).Corners).Select(face => new Side(element, face));

    IEnumerable<TraceBlock> Joined(int element) => SidesOf(element).Select(side => this[side]).Where(block => block.Unknowns.Length > 0);

    int ModesOn(Side side, FaceLink link)
    {
        int own = space.Layout.BatchOf(side.Element).Operator.FaceRule.Count;
        if (link.IsBoundary) return own;
        return Math.Min(
            own, 1 + (link.Rank == Ranks.Rank ? space.Layout.BatchOf(link.Index).Operator.Degree : space.Halo.Across(side).Degree));
    }

    T[][] ToOwners<T>(Func<Side, IEnumerable<T>> items)
    {
        ILookup<int, Side> byOwner = Lent.ToLookup(side => this[side].Id.Rank);
        return [.. Enumerable.Range(0, Ranks.Size).Select(rank => byOwner[rank].SelectMany(items).ToArray())];
    }

    BlockHalo FindGhosts(int[] starts)
    {
        long[][] asked = Ranks.Exchange<long>(ToOwners<long>(side => [this[side].Id.Number]));
        int[][] found = Ranks.Exchange<int>([.. asked.Select(numbers => Array.ConvertAll(numbers, RowOf))]);
        Address[] ghosts = [.. found.SelectMany((rows, rank) => rows.Select(row => new Address(rank, row)))];
        var halo = new BlockHalo(Ranks, starts, [.. ghosts.Order()]);
        foreach ((Side side, Address ghost) in Lent.Zip(ghosts)) blockOf.Add(this[side].Id.Number, halo.Find(ghost));
        return halo;
    }

    BlockRow[] DescribeRows(List<Side> leading)
    {
        ILookup<long, BlockId> remote = Borrowed.SelectMany(blocks => blocks).ToLookup(block => block.Row, block => block.Column);
        Dictionary<Unknown[], double[]> hats = [];
        return [.. leading.Select(side =>
        {
            ((int element, int face), (BlockId id, Unknown[] unknowns, _, _)) = (side, this[side]);
            FaceLink link = Mesh.Across(element, face);
            IEnumerable<BlockId> across =
                link.IsBoundary || link.Rank != Ranks.Rank ? remote[id.Number] : Joined(link.Index).Select(block => block.Id);
            var row = new BlockRow(id.Number, unknowns, [.. Joined(element).Select(block => block.Id), .. across]);
            return unknowns[^1].Degree == 0 ? row : row with
            {
                Vertices = [Mesh.VertexNumber(element, face), Mesh.VertexNumber(element, (face + 1) % Mesh.Shape(element).Corners)],
                Hats = hats.GetValueOrDefault(unknowns) ?? (hats[unknowns] = Hats(unknowns)),
            };
        })];
    }
}
