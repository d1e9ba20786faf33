using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>
/// ADCIRC's fort.14, as <c>read14</c> in its mesh.F reads it: one record a line, and the rest of the line is comment. SCHISM's gr3 is the same,
/// but may leave out the type of a land boundary. The scanner stands on the counts, below the title.
/// </summary>
internal sealed class AdcircReader(Scanner scanner, MeshDraft draft)
{
    public const string Format = "ADCIRC fort.14";

    const string Barrier = "ADCIRC's barriers are treated as walls, with no flow over them or through their pipes";
    const string Flow = "ADCIRC's flow boundaries are treated as walls, unless the case gives them a condition such as discharge";
    const string Radiation = "ADCIRC's radiation boundaries are treated as walls, unless the case gives them a condition such as radiation";
    const int PeriodicType = 94;

    readonly HashSet<(int, int)> claimed = [];
    readonly List<(string Note, string Name)> walled = [];

    /// <summary>What a line of a land boundary holds: its node, perhaps the node opposite, then heights and coefficients.</summary>
    readonly record struct Layout(bool Paired = false, int Values = 0, string? Note = null);

    public void Read()
    {
        (draft.Format, draft.Unnamed) = (Path.GetExtension(draft.Origin.File).ToLower() is ".gr3" or ".ll" ? "SCHISM gr3" : Format, "unlisted");
        (int cells, int nodes) = ReadCounts();
        for (int k = 0; k < nodes; k++) ReadNode();
        for (int k = 0; k < cells; k++) ReadCell();

        NextRecord();
        if (scanner.AtEnd)
        {
            draft.Notes.Add($"The file ends after its elements, so the whole boundary is one wall, '{draft.Unnamed}'.");
            return;
        }
        int open = ReadBoundaryCount("open");
        for (int k = 1; k <= open; k++) ReadOpenBoundary($"open{k}");

        NextRecord();
        if (scanner.AtEnd)
        {
            draft.Notes.Add($"The file ends after its open boundaries, so the rest of the boundary is one wall, '{draft.Unnamed}'.");
            return;
        }
        int land = ReadBoundaryCount("land");
        for (int k = 1; k <= land; k++) ReadLandBoundary($"land{k}");
        draft.Notes.AddRange(walled.GroupBy(entry => entry.Note, entry => entry.Name, (note, names) => $"{note}: {Wording.Names(names)}."));
    }

    void NextRecord()
    {
        scanner.SkipLine();
        scanner.SkipEmptyLines();
    }

    (int Cells, int Nodes) ReadCounts()
    {
        int cells = scanner.Count("the number of elements");
        double second = scanner.Real("the number of nodes");
        if (!double.IsInteger(second) || (cells <= 1 && scanner.AtNumber))
            throw scanner.Error("expected the counts of elements and nodes, as a fort.14 or gr3 has them below its title. Is either line missing?");
        int nodes = scanner.AsCount((long)second, "the number of nodes");
        MeshLimits.CheckCells(cells, scanner.Where);
        return (cells, nodes);
    }

    void ReadNode()
    {
        NextRecord();
        long number = scanner.Integer("a node number");
        (double x, double y, double depth) = scanner.Point("a node's depth");
        draft.AddNode(number, x, y, depth, scanner.Where);
    }

    void ReadCell()
    {
        NextRecord();
        long number = scanner.Integer("an element number");
        draft.CellNumbers?.Add(number);
        long corners = scanner.Integer("an element's number of nodes");
        if (corners is not (3 or 4))
            throw scanner.Error($"an element has 3 or 4 nodes, not {corners}. Are the counts of elements and nodes after the title right?");
        Span<int> nodes = stackalloc int[(int)corners];
        foreach (ref int node in nodes) node = NextNode();
        draft.AddCell(nodes, scanner.Where);
    }

    int NextNode() => draft.Node(scanner.Integer("a node number"), scanner.Where);

    int ReadBoundaryCount(string kind)
    {
        int boundaries = scanner.Count($"the number of {kind} boundaries");
        if (scanner.AtNumber && scanner.Word("a comment") is [(byte)'3' or (byte)'4'] && scanner.AtNumber)
            throw scanner.Error("another element stands where the boundaries should start. Is the count after the title right?");

        // Programs disagree on how this total counts islands and barriers, and ADCIRC itself only warns.
        NextRecord();
        if (boundaries > 0 || !scanner.AtEnd) scanner.Integer($"the total number of {kind} boundary nodes");
        return boundaries;
    }

    void ReadOpenBoundary(string name)
    {
        NextRecord();
        SourceLine where = scanner.Where;
        draft.Strings.Add(new(name, null, ReadString(name, scanner.Count($"the number of nodes of {name}"), new()).Front, where));
        draft.OpenBoundaries.Add(name);
    }

    void ReadLandBoundary(string name)
    {
        NextRecord();
        int count = scanner.Count($"the number of nodes of {name}");
        long type = scanner.AtNumber ? scanner.Integer($"the type of {name}") : 0;
        SourceLine where = scanner.Where;
        Layout layout = type switch
        {
            0 or 10 or 20 or 40 or 1 or 11 or 21 or 41 => new(),
            _ when NodeString.IsFlow(type) => new(Note: Flow),
            30 => new(Note: Radiation),
            3 or 13 or 23 => new(Values: 2, Note: Barrier),
            4 or 24 or 64 => new(Paired: true, Values: 3, Note: Barrier),
            5 or 25 => new(Paired: true, Values: 6, Note: Barrier),
            PeriodicType => new(Paired: true),
            _ => throw scanner.Error($"{name} has the type {type}, which is none of ADCIRC's boundary types (IBTYPE)."),
        };
        (List<int> front, List<int> back) = ReadString(name, count, layout);
        draft.Strings.Add(new(name, (int)type, front, where));
        if (layout.Note is not null) walled.Add((layout.Note, name));
        if (type == PeriodicType && count > 0) draft.PeriodicCurves.Add(new(new(back, []), new(front, []), [], where));
    }

    (List<int> Front, List<int> Back) ReadString(string name, int count, Layout layout)
    {
        List<int> front = [], back = [];
        for (int k = 0; k < count; k++)
        {
            NextRecord();
            front.Add(NextNode());
            if (layout.Paired) back.Add(NextNode());
            for (int value = 0; value < layout.Values; value++) scanner.Real("a barrier's height or coefficient");
        }
        foreach ((int from, int to) in front.Zip(front.Skip(1)).Concat(back.Zip(back.Skip(1))))
        {
            if (from != to && claimed.Add((Math.Min(from, to), Math.Max(from, to)))) draft.Edges.Add(new(from, to, name));
        }

        // This closes an island or an open sea whose first node is not repeated, and caps the ends of a barrier.
        draft.NamedNodes.AddRange(front.Concat(layout.Values > 0 ? back : []).Select(node => (node, name)));
        return (front, back);
    }
}
