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
    readonly Cells cells;
    readonly ILookup<string, BoundarySegment> segments;

    Mesh(MeshSource source, MeshDraft draft, IReadOnlySet<string> conditioned)
    {
        cells = Connectivity.Connect(draft);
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
        for (int level = 0; level < source.Refine; level++) cells = Refinement.Split(cells);
        (Triangles, Quads) = (cells.CountOf(Shape.Triangle), cells.CountOf(Shape.Quad));

        BoundaryNode Node(int face)
        {
            int node = cells.Corners[face];
            return new(draft.Numbers[node], cells.Vertices[node].X, cells.Vertices[node].Y);
        }
    }

    /// <summary>The number of elements, after refinement.</summary>
    public int Count => cells.Count;

    public int Quads { get; }

    public int Triangles { get; }

    /// <summary>The boundaries that have edges in the run, so not those that are joined.</summary>
    public IReadOnlyList<string> BoundaryNames { get; }

    /// <summary>The boundaries that must be given a condition.</summary>
    public IReadOnlyList<string> OpenBoundaries { get; }

    public bool HasDepth { get; }

    public Projection? Projection { get; }

    /// <summary>Sentences to tell the user once: where the mesh is not taken quite as its file has it.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <param name="conditioned">The boundaries that the case gives a condition. A file's periodic sides among them stay apart.</param>
    public static Mesh Load(MeshSource source, IReadOnlySet<string>? conditioned = null)
    {
        double children = Math.Pow(1 << source.Dimension, source.Refine);
        MeshDraft draft;
        if (source.Grid is { } grid)
        {
            MeshLimits.CheckCells(GridGenerator.CellCount(grid) * children, source.Where);
            draft = GridGenerator.Generate(grid, source.Projection, source.Where);
        }
        else
        {
            draft = MeshFile.Read(source.File ?? "", source.Projection, source.Where);
            MeshLimits.CheckCells(draft.CellCount * children, source.Where);
        }
        return new(source, draft, conditioned ?? new HashSet<string>());
    }

    public IReadOnlyList<BoundarySegment> BoundarySegments(string name) => [.. segments[name]];

    /// <summary>Collective. Shares the elements among the ranks, so that each has about the same weight.</summary>
    /// <param name="weight">The cost of an element of this shape and centre; by default all cost the same.</param>
    public MeshPart Distribute(Communicator ranks, Func<Shape, Vertex, int>? weight = null) =>
        Part(ranks.Broadcast(ranks.Together(() => ranks.IsRoot ? Partition(ranks.Size, weight) : [])), ranks.Rank);

    /// <summary>The rank that is to own each element.</summary>
    public int[] Partition(int parts, Func<Shape, Vertex, int>? weight = null) => Partitioning.Owners(cells, parts, weight);

    /// <summary>One rank's elements, along a Hilbert curve.</summary>
    public MeshPart Part(int[] owners, int rank)
    {
        var own = new int[owners.AsSpan().Count(rank)];
        for (int cell = 0, count = 0; cell < owners.Length; cell++)
        {
            if (owners[cell] == rank) own[count++] = cell;
        }
        HilbertCurve.Order(own, cells.Centre, Box.Around(cells.Vertices));

        int[] localCell = new int[Count], localVertex = new int[cells.Vertices.Length], corners = new int[Cells.Stride * own.Length];
        Array.Fill(localCell, Cells.None);
        Array.Fill(localVertex, Cells.None);
        for (int element = 0; element < own.Length; element++) localCell[own[element]] = element;

        var links = new FaceLink[corners.Length];
        int vertexCount = 0;
        for (int place = 0; place < corners.Length; place++)
        {
            int face = Cells.Stride * own[place / Cells.Stride] + place % Cells.Stride, vertex = cells.Corners[face];
            if (vertex == Cells.None) continue;
            if (localVertex[vertex] == Cells.None) localVertex[vertex] = vertexCount++;
            corners[place] = localVertex[vertex];
            int across = cells.Across[face], other = across / Cells.Stride;
            links[place] =
                across < 0 ? new(-1, rank, ~across, 0) : new(other, owners[other], localCell[other], (byte)(across % Cells.Stride));
        }

        var vertices = new Vertex[vertexCount];
        int[] joined = cells.JoinedVertices(), vertexNumbers = new int[vertexCount];
        for (int vertex = 0; vertex < localVertex.Length; vertex++)
        {
            if (localVertex[vertex] == Cells.None) continue;
            (vertices[localVertex[vertex]], vertexNumbers[localVertex[vertex]]) = (cells.Vertices[vertex], joined[vertex]);
        }
        long[] numbers = Array.ConvertAll(own, cell => (long)cell);
        Shape[] shapes = Array.ConvertAll(own, cells.ShapeOf);
        return new(Count, BoundaryNames, numbers, shapes, vertices, vertexNumbers, corners, links)
        {
            Dimension = cells.Dimension,
            Projection = Projection,
        };
    }
}
