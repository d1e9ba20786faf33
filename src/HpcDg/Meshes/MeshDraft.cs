using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>Two nodes that a file says are an edge of the boundary with this name.</summary>
internal readonly record struct NamedEdge(int From, int To, string Name);

/// <summary>A mesh as a reader lists it, with its nodes projected, before its cells are checked and connected.</summary>
internal sealed class MeshDraft(SourceLine origin, Projection? projection)
{
    public SourceLine Origin => origin;

    public Projection? Projection => projection;

    public string Format { get; set; } = "";

    public bool HasDepth { get; set; }

    public List<Vertex> Vertices { get; } = [];

    public NodeNumbers Numbers { get; } = new();

    /// <summary>Laid out as <see cref="Cells.Corners"/>, but running either way round.</summary>
    public List<int> Corners { get; } = [];

    /// <summary>The line that each cell stands on in its file, or 0 in a binary one.</summary>
    public List<int> CellLines { get; } = [];

    /// <summary>The numbers that the file gives its cells, if they were asked for.</summary>
    public List<long>? CellNumbers { get; init; }

    public int CellCount => Corners.Count / Cells.Stride;

    /// <summary>In the order in which their boundaries are to be listed.</summary>
    public List<NamedEdge> Edges { get; } = [];

    /// <summary>Nodes on named boundaries. An edge that is not in <see cref="Edges"/> takes a name that both its ends have here.</summary>
    public List<(int Node, string Name)> NamedNodes { get; } = [];

    /// <summary>The name of the boundary edges that the file gives none.</summary>
    public string Unnamed { get; set; } = "0";

    public List<string> OpenBoundaries { get; } = [];

    /// <summary>Of a fort.14.</summary>
    public List<NodeString> Strings { get; } = [];

    public List<PeriodicCurve> PeriodicCurves { get; } = [];

    /// <summary>Nodes that the file marks as ends of periodic curves.</summary>
    public HashSet<int> PeriodicEnds { get; } = [];

    public List<string> Notes { get; } = [];

    public void AddNode(long number, double x, double y, double depth, SourceLine where)
    {
        if (!(Math.Max(Math.Max(Math.Abs(x), Math.Abs(y)), Math.Abs(depth)) <= MeshLimits.LargestValue))
            throw new InputException(where, $"node {number} has a value that is not finite, or beyond {MeshLimits.LargestValue:0e0}.");
        if (projection is not null)
        {
            if (!Projection.Takes(x, y))
                throw new InputException(where, $"({x}, {y}) is no longitude and latitude. For a mesh in metres, remove mesh.projection.");
            (x, y) = projection.ToPlane(x, y);
        }
        if (Vertices.Count == MeshLimits.MostNodes) throw new InputException(where, $"the limit is {MeshLimits.MostNodes} nodes.");
        if (!Numbers.TryAdd(number)) throw new InputException(where, $"node {number} is listed twice.");
        Vertices.Add(new(x, y, depth));
    }

    public void AddCell(ReadOnlySpan<int> nodes, SourceLine where)
    {
        if (CellCount == MeshLimits.MostCells) MeshLimits.CheckCells(CellCount + 1, where);
        Corners.AddRange(nodes);
        for (int k = nodes.Length; k < Cells.Stride; k++) Corners.Add(Cells.None);
        CellLines.Add(where.Line);
    }

    public int Node(long number, SourceLine where) =>
        Numbers.TryFind(number, out int node) ? node : throw new InputException(where, $"node {number} is not in the list of nodes.");

    public SourceLine Where(int cell) => origin with { Line = CellLines[cell] };

    /// <summary>A cell by its nodes, which finds it in a binary file too.</summary>
    public string Describe(int cell)
    {
        IEnumerable<int> nodes = Corners.GetRange(Cells.Stride * cell, Cells.Stride).Where(node => node != Cells.None);
        return $"the cell with nodes {string.Join(", ", nodes.Select(node => Numbers[node]))}";
    }
}
