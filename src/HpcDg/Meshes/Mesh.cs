using HpcDg.Meshes.Formats;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Meshes;

/// <summary>A node by the number that its file gives it, and its place after projection.</summary>
internal readonly record struct BoundaryNode(long Number, double X, double Y);

/// <summary>A boundary edge as the file has it, before refinement. The mesh lies to its left.</summary>
internal readonly record struct BoundarySegment(BoundaryNode From, BoundaryNode To);

/// <summary>The whole mesh of a run. Every rank makes its own copy, without MPI, and keeps only its <see cref="MeshPart"/>.</summary>
internal sealed class Mesh
{
    readonly ITopology topology;
    readonly ILookup<string, BoundarySegment>? segments;

    Mesh(HexGrid grid, MeshSource source)
    {
        (topology, BoundaryNames, Projection) = (grid, grid.BoundaryNames, source.Projection);
        (GridAxis x, GridAxis y) = (source.Grid!.X, source.Grid.Y);
        Unrefined = new([Corner(x.From, y.From), Corner(x.To, y.From), Corner(x.To, y.To), Corner(x.From, y.To)], [0, 1, 2, 3], [-1, -1, -1, -1]);

        Vertex Corner(double east, double north) => Projection?.ToPlane(east, north) is var (x, y) ? new(x, y, 0) : new(east, north, 0);
    }

    Mesh(MeshSource source, MeshDraft draft, IReadOnlySet<string> conditioned)
    {
        Cells cells = Connectivity.Connect(draft);
        var boundaries = new Boundaries(draft, cells);

        var periodic = new PeriodicSides(draft, cells, boundaries, conditioned);
        foreach ((string first, string second) in source.Periodic.Concat(source.Grid is { } grid ? GridGenerator.PeriodicSides(grid) : []))
            periodic.Join(first, second, source.Where);
        periodic.JoinCurves();

        BoundaryNames = boundaries.Assign(conditioned, source.Where);
        if (source.Grid is null) Survey.Inspect(draft, cells, boundaries, walls: BoundaryNames.Except(conditioned));
        OpenBoundaries = [.. draft.OpenBoundaries.Intersect(BoundaryNames)];
        segments = boundaries.Faces.Where(face => cells.Across[face] < 0).ToLookup(
            face => BoundaryNames[~cells.Across[face]], face => new BoundarySegment(Node(face), Node(cells.Next(face))));
        (HasDepth, Projection, Notes) = (draft.HasDepth, draft.Projection, [.. draft.Notes.Distinct()]);
        (Unrefined, NodeNumbers) = (cells, draft.Numbers);
        for (int level = 0; level < source.Refine; level++) cells = Refinement.Split(cells);
        (topology, Triangles, Quads) = (cells, cells.CountOf(Shape.Triangle), cells.CountOf(Shape.Quad));

        BoundaryNode Node(int face)
        {
            int node = cells.Corners[face];
            return new(draft.Numbers[node], cells.Vertices[node].X, cells.Vertices[node].Y);
        }
    }

    Mesh(Mesh original, Cells triangles)
    {
        (topology, Triangles, Unrefined, NodeNumbers, segments) = (triangles, triangles.Count, original.Unrefined, original.NodeNumbers, original.segments);
        (BoundaryNames, OpenBoundaries, HasDepth, Projection) = (original.BoundaryNames, original.OpenBoundaries, original.HasDepth, original.Projection);
    }

    /// <summary>The elements of a mesh in one or two dimensions.</summary>
    public Cells Cells => (Cells)topology;

    /// <summary>The number of elements, after refinement.</summary>
    public int Count => topology.Count;

    /// <summary>The cells as the file or grid has them; for hexahedra, the one rectangle that they stand on.</summary>
    public Cells Unrefined { get; }

    /// <summary>Of the vertices of <see cref="Unrefined"/>.</summary>
    public NodeNumbers NodeNumbers { get; } = new();

    public int Quads { get; }

    public int Triangles { get; }

    /// <summary>The boundaries that have edges in the run, so not those that are joined.</summary>
    public IReadOnlyList<string> BoundaryNames { get; }

    /// <summary>The boundaries that must be given a condition.</summary>
    public IReadOnlyList<string> OpenBoundaries { get; } = [];

    public bool HasDepth { get; }

    public Projection? Projection { get; }

    /// <summary>Sentences to tell the user once: where the mesh is not taken quite as its file has it.</summary>
    public IReadOnlyList<string> Notes { get; } = [];

    /// <param name="conditioned">The boundaries that the case gives a condition. A file's periodic sides among them stay apart.</param>
    public static Mesh Load(MeshSource source, IReadOnlySet<string>? conditioned = null)
    {
        double children = Math.Pow(1 << source.Dimension, source.Refine);
        conditioned ??= new HashSet<string>();
        MeshDraft draft;
        if (source.Grid is { } grid)
        {
            MeshLimits.CheckCells(GridGenerator.CellCount(grid) * children, source.Where);
            if (grid.Shape == Shape.Hex) return new(new HexGrid(grid, source, conditioned), source);
            draft = GridGenerator.Generate(grid, source.Projection, source.Where);
        }
        else
        {
            draft = MeshFile.Read(source.File ?? "", source.Projection, source.Where);
            MeshLimits.CheckCells(draft.CellCount * children, source.Where);
        }
        return new(source, draft, conditioned);
    }

    /// <summary>The same region and boundaries, cut into other triangles.</summary>
    public Mesh With(Cells triangles) => new(this, triangles);

    public IReadOnlyList<BoundarySegment> BoundarySegments(string name) => [.. segments?[name] ?? []];

    /// <summary>Collective. Shares the elements among the ranks, so that each has about the same weight.</summary>
    /// <param name="weight">The cost of an element of this shape and centre; by default all cost the same.</param>
    /// <param name="cadences">If given, each element's <see cref="MeshPart.Cadence"/>. Every rank then gets its share of each time level.</param>
    public MeshPart Distribute(Communicator ranks, Func<Shape, Vertex, int>? weight = null, Cadence[]? cadences = null) =>
        Part(ranks.Broadcast(ranks.Together(() => ranks.IsRoot ? Partition(ranks.Size, weight, cadences) : [])), ranks.Rank, cadences);

    /// <summary>Collective. The same, by a weight for each element.</summary>
    public MeshPart Distribute(Communicator ranks, long[] weights, Cadence[]? cadences) => Part(
        ranks.Broadcast(ranks.Together(() => ranks.IsRoot ? Partitioning.Owners(topology, ranks.Size, cell => (int)weights[cell], cadences) : [])),
        ranks.Rank, cadences);

    /// <summary>The rank that is to own each element.</summary>
    public int[] Partition(int parts, Func<Shape, Vertex, int>? weight = null, Cadence[]? cadences = null) =>
        Partitioning.Owners(topology, parts, cell => weight?.Invoke(topology.ShapeOf(cell), topology.Centre(cell)) ?? 1, cadences);

    /// <summary>One rank's elements, along a Hilbert curve.</summary>
    public MeshPart Part(int[] owners, int rank, Cadence[]? cadences = null)
    {
        var own = new int[owners.AsSpan().Count(rank)];
        for (int cell = 0, count = 0; cell < owners.Length; cell++)
        {
            if (owners[cell] == rank) own[count++] = cell;
        }
        topology.AlongCurve(own);

        (int cornersEach, int facesEach) = MeshPart.Strides(topology.Dimension);
        int[] localCell = new int[Count], localVertex = new int[topology.VertexCount], corners = new int[cornersEach * own.Length];
        Array.Fill(localCell, Cells.None);
        Array.Fill(localVertex, Cells.None);
        for (int element = 0; element < own.Length; element++) localCell[own[element]] = element;

        Shape[] shapes = Array.ConvertAll(own, topology.ShapeOf);
        var links = new FaceLink[facesEach * own.Length];
        int vertexCount = 0;
        for (int element = 0; element < own.Length; element++)
        {
            for (int corner = 0; corner < shapes[element].Corners; corner++)
            {
                ref int local = ref localVertex[topology.VertexAt(own[element], corner)];
                if (local == Cells.None) local = vertexCount++;
                corners[cornersEach * element + corner] = local;
            }
            for (int face = 0; face < shapes[element].Faces; face++)
            {
                (int other, int back) = topology.Neighbour(own[element], face);
                links[facesEach * element + face] = other < 0 ? new(-1, rank, ~other, 0) : new(other, owners[other], localCell[other], (byte)back);
            }
        }

        var vertices = new Vertex[vertexCount];
        int[] joined = topology.JoinedVertices(), vertexNumbers = new int[vertexCount];
        for (int vertex = 0; vertex < localVertex.Length; vertex++)
        {
            if (localVertex[vertex] == Cells.None) continue;
            (vertices[localVertex[vertex]], vertexNumbers[localVertex[vertex]]) = (topology.Place(vertex), joined[vertex]);
        }
        long[] numbers = Array.ConvertAll(own, cell => (long)cell);
        return new(Count, BoundaryNames, numbers, shapes, vertices, vertexNumbers, corners, links)
        {
            Dimension = topology.Dimension,
            Projection = Projection,
            Cadences = cadences is null ? null : Array.ConvertAll(own, cell => cadences[cell]),
        };
    }
}
