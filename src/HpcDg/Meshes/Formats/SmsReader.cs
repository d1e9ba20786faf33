using System.Text;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>SMS's 2dm (XMS Wiki, "2D Mesh Files"): one card a line, in any order. The cards of materials and models are passed over.</summary>
internal sealed class SmsReader(Scanner scanner, MeshDraft draft)
{
    // Elements usually come before their nodes, so they wait as the file numbers them.
    readonly List<long> corners = [];
    readonly List<(int Corners, int Line)> cells = [];
    readonly List<(string Name, List<long> Nodes, SourceLine Where)> strings = [];
    List<long> unended = [];
    bool hasModel;

    public static bool Starts(Scanner scanner) => scanner.IsAtCard("ND"u8) || scanner.IsAtCard("NS"u8)
        || scanner.IsAtCard("E3T"u8) || scanner.IsAtCard("E6T"u8) || scanner.IsAtCard("E4Q"u8) || scanner.IsAtCard("E8Q"u8) || scanner.IsAtCard("E9Q"u8);

    public void Read()
    {
        (draft.Format, draft.Unnamed) = ("SMS 2dm", "unlisted");
        for (; !scanner.AtEnd; scanner.SkipLine()) ReadCard();
        if (unended.Count > 0) throw scanner.CutShort("the negative number that ends a node string");

        Span<int> nodes = stackalloc int[Cells.Stride];
        int next = 0;
        foreach ((int count, int line) in cells)
        {
            SourceLine where = draft.Origin with { Line = line };
            for (int k = 0; k < count; k++) nodes[k] = draft.Node(corners[next++], where);
            draft.AddCell(nodes[..count], where);
        }
        NameEdges();
    }

    void ReadCard()
    {
        // Only a model's curves have lines without a card. Any other might be an element, whose loss would leave a hole.
        ReadOnlySpan<byte> word = scanner.Word("a card");
        if (!hasModel && !char.IsAsciiLetter((char)word[0])) throw scanner.Unexpected(word, "a card such as ND or E3T");
        Span<char> card = stackalloc char[3];
        Ascii.ToUpper(word, card, out int length);
        switch (card[..length])
        {
            case "ND":
                long number = scanner.Integer("a node number");
                (double x, double y, double z) = scanner.Point("a node's z");
                draft.AddNode(number, x, y, z, scanner.Where);
                break;
            case "NS":
                ReadString();
                break;
            case "E3T" or "E4Q" or "E6T" or "E8Q" or "E9Q":
                ReadCell(nodes: card[1] - '0', cornerCount: card[2] == 'T' ? 3 : 4);
                break;
            case "E2L" or "E3L":
                Note("Line elements (E2L, E3L) are ignored.");
                break;
            case ['E', >= '0' and <= '9', ..]:
                throw scanner.Error($"{card[..length]} is none of the elements E3T, E4Q, E6T, E8Q and E9Q.");
            case "BEG" or "XYS":
                hasModel = true;
                break;
        }
    }

    /// <summary>A quadratic element lists a node on each side between its corners, and last one at its centre.</summary>
    void ReadCell(int nodes, int cornerCount)
    {
        long number = scanner.Integer("an element number");
        int stride = nodes / cornerCount;
        for (int k = 0; k < nodes; k++)
        {
            long node = scanner.Integer("a node number");
            if (k % stride == 0 && k < stride * cornerCount) corners.Add(node);
        }
        if (stride > 1) Note(GmshReader.Straightened);
        if (cells.Count == MeshLimits.MostCells) MeshLimits.CheckCells(cells.Count + 1, scanner.Where);
        cells.Add((cornerCount, scanner.Where.Line));
        draft.CellNumbers?.Add(number);
    }

    /// <summary>A string runs on over cards until a negative node. Its number and its name may follow.</summary>
    void ReadString()
    {
        while (unended is [] or [.., >= 0] && scanner.AtNumber) unended.Add(scanner.Integer("a node number"));
        if (unended is not [.., < 0 and var last]) return;
        unended[^1] = -last;
        string label = Encodings.Narrow(scanner.RestOfLine("the name of a node string")).Trim(' ', '\t', ',', ';');
        string[] words = CellSplitter.For([label]).Texts(label);
        string name = words is [var first, _, ..] && long.TryParse(first, out _) ? string.Join(' ', words[1..]) : string.Join(' ', words);
        strings.Add((name.Length > 0 ? name : words is [{ Length: > 0 } id, ..] ? id : $"{strings.Count + 1}", unended, scanner.Where));
        unended = [];
    }

    void NameEdges()
    {
        var isCorner = new bool[draft.Vertices.Count];
        foreach (int node in draft.Corners.Where(node => node != Cells.None)) isCorner[node] = true;
        foreach ((string name, List<long> numbers, SourceLine where) in strings)
        {
            int[] nodes = [.. numbers.Select(number => draft.Node(number, where)).Where(node => isCorner[node])];
            draft.Edges.AddRange(nodes.Zip(nodes.Skip(1), (from, to) => new NamedEdge(from, to, name)).Where(edge => edge.From != edge.To));
        }
    }

    void Note(string note)
    {
        if (!draft.Notes.Contains(note)) draft.Notes.Add(note);
    }
}
