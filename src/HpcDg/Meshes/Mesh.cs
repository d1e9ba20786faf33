using HpcDg.Meshes.Sharing;
using HpcDg.Parallel;

namespace HpcDg.Meshes;

/// <summary>A node by the number that its file gives it, and its place after projection.</summary>
internal readonly record struct BoundaryNode(long Number, double X, double Y);

/// <summary>A boundary edge as the file has it, before refinement. The mesh lies to its left.</summary>
internal readonly record struct BoundarySegment(BoundaryNode From, BoundaryNode To);

/// <summary>
/// What every rank knows of the mesh of a run, and how it gets its <see cref="MeshPart"/>. Only the cells of a file that is not
/// partitioned are held, and those before refinement. Any others are worked out, or read, as they are asked for.
/// </summary>
/// <param name="BoundaryNames">The boundaries that have edges in the run, so not those that are joined.</param>
internal sealed record Mesh(MeshSource Source, Topology Unrefined, IReadOnlyList<string> BoundaryNames)
{
    public Topology Topology { get; private init; } = Enumerable.Range(0, Source.Refine).Aggregate(Unrefined, (coarse, _) => new Refinement(coarse));

    /// <summary>The number of elements, after refinement.</summary>
    public long Count => Topology.Count;

    public long Quads => Topology.Quads;

    public Projection? Projection => Source.Projection;

    /// <summary>The boundaries that must be given a condition.</summary>
    public IReadOnlyList<string> OpenBoundaries { get; init; } = [];

    public bool HasDepth { get; init; }

    /// <summary>Sentences to tell the user once: where the mesh is not taken quite as its file has it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many edges have each name in a file that is read whole, whether or not they are joined.</summary>
    public OrderedDictionary<string, int>? Sides { get; init; }

    /// <summary>The boundaries of such a file whose having a condition changes the mesh: they are periodic, or share edges.</summary>
    public IReadOnlyList<string> ShapedBy { get; init; } = [];

    /// <summary>A grid, or a file that is not partitioned. It makes no collective call.</summary>
    /// <param name="conditioned">The boundaries that the case gives a condition. A file's periodic sides among them stay apart.</param>
    /// <param name="copies">How many ranks of this machine do the same.</param>
    public static Mesh Load(MeshSource source, IReadOnlySet<string>? conditioned = null, long copies = 1)
    {
        conditioned ??= new HashSet<string>();
        return source.Grid is { } grid ? GridMesh.Of(grid, source, conditioned) : FileMesh.Read(source, conditioned, copies);
    }

    /// <summary>All elements of a mesh in one or two dimensions, for work that cannot do without.</summary>
    public Cells AllCells(long copies = 1)
    {
        MeshLimits.CheckCells(Count, Source.Where, copies);
        return Topology.Whole();
    }

    /// <summary>The same region and boundaries, cut into other triangles.</summary>
    public Mesh With(Cells triangles) => this with { Topology = new ListedCells(triangles, new()) };

    public IReadOnlyList<BoundarySegment> BoundarySegments(string name) => Unrefined.Segments(BoundaryNames.TakeWhile(other => other != name).Count());

    /// <summary>Collective. Gives every rank about as many elements.</summary>
    public MeshPart Distribute(Communicator ranks)
    {
        long neighbours = ranks.OnThisMachine();
        ranks.Together(() => MeshLimits.CheckShare(Count, ranks.Size, neighbours, Source.Where));
        Shares shares = Partitioning.Even(Topology, ranks.Size, ranks);
        return ranks.Together(() => Part(shares, ranks.Rank));
    }

    /// <summary>Collective. Gives every rank about the same work at each time level. Returns the very part, on all ranks, if they have it.</summary>
    public MeshPart Redistribute(MeshPart part, Func<int, int> weight, Communicator ranks)
    {
        if (ranks.Size == 1) return part;
        Load[] loads = [.. Enumerable.Range(0, part.Count).Select(element => new Load(part.Address(element), weight(element), part.Cadence(element).Level))];
        if (Partitioning.IsBalanced(loads, ranks)) return part;
        Shares shares = Partitioning.ByLoad(Topology, loads, ranks.Size, ranks);
        return ranks.Together(() => Part(shares, ranks.Rank));
    }

    /// <summary>The shares that a run on so many ranks starts from, worked out by this process alone.</summary>
    public Shares Partition(int parts) => Partitioning.Even(Topology, parts, new SingleRank());

    /// <summary>One rank's elements, along a Hilbert curve. It takes time and memory for those alone.</summary>
    public MeshPart Part(Shares shares, int rank) => PartBuilder.Build(this, shares, rank);
}
