using System.Text;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>What the versions of Gmsh's MSH format share (Gmsh reference manual, "File formats").</summary>
internal abstract class GmshReader(Scanner scanner, GmshValues values, MeshDraft draft)
{
    public const string Straightened = "Cells of second order or higher are reduced to their corners, so curved edges become straight.";

    const string Cure = "Convert it with: gmsh FILE -save -format msh41 -o NEW.msh";

    static readonly string[] Sections =
        ["MeshFormat", "Comments", "PhysicalNames", "Entities", "PartitionedEntities", "Nodes", "ParametricNodes", "Elements", "Periodic"];

    readonly Dictionary<int, string> curveNames = [];
    readonly List<(int From, int To, int Curve, int Physical)> lines = [];
    readonly List<(int Image, int Original, double[] Affine, List<(int Image, int Original)> Nodes, SourceLine Where)> periodicCurves = [];
    bool highOrder;

    protected Scanner Scanner => scanner;

    protected GmshValues Values => values;

    protected MeshDraft Draft => draft;

    public static bool Starts(Scanner scanner) => scanner.IsAt("$MeshFormat"u8) || scanner.IsAt("$Comments"u8) || scanner.IsAt("$NOD"u8);

    public static void Read(Scanner scanner, MeshDraft draft)
    {
        scanner.CrossesLines = true;
        string first;
        while ((first = StartSection(scanner)) == "Comments") SkipSection(scanner, first);
        if (first != "MeshFormat") throw scanner.Error($"this is not Gmsh's format 2.2 or 4.1, which start with $MeshFormat. {Cure}");

        double version = scanner.Real("the format's version");
        if (version is not (>= 2 and <= 2.2 or 4.1))
            throw scanner.Error($"Gmsh's format {version:0.0#} is not read, only 2.2 and 4.1. {Cure}");
        bool binary = scanner.Integer("0 for text or 1 for binary") != 0;
        GmshValues values = ReadEncoding(scanner, binary, version);
        EndSection(scanner, first);

        draft.Format = $"Gmsh {version:0.0} {(binary ? "binary" : "text")}";
        GmshReader reader = version < 4 ? new Gmsh2Reader(scanner, values, draft) : new Gmsh4Reader(scanner, values, draft);
        reader.ReadSections();
        reader.Finish();
    }

    /// <summary>Reads the body of a section, or returns false if it is of no use here.</summary>
    protected abstract bool TryReadSection(string name);

    /// <summary>Reads a node's x, y and z.</summary>
    protected void ReadNode(long number)
    {
        (double x, double y, double z) = values.Point();
        if (!double.IsFinite(z)) throw scanner.Error($"node {number} has a z that is not finite.");
        draft.AddNode(number, x, y, z, scanner.Where);
    }

    protected GmshElementType ReadElementType()
    {
        int number = values.Int("an element type");
        if (GmshElementType.TryFind(number, out GmshElementType type)) return type;
        throw scanner.Error($"element type {number} is no point, line, triangle or quad. 3D cells are not read: mesh with gmsh -2.");
    }

    /// <summary>Reads an element's nodes, and keeps it if it is a cell or a line.</summary>
    protected void ReadElement(long number, GmshElementType type, int entity, params ReadOnlySpan<int> physicals)
    {
        Span<int> nodes = stackalloc int[type.Nodes];
        foreach (ref int node in nodes) node = draft.Node(ReadNodeNumber(), scanner.Where);
        highOrder |= type.Nodes > type.Corners;
        if (type.Corners > 2) draft.AddCell(nodes[..type.Corners], scanner.Where);
        if (type.Corners > 2) draft.CellNumbers?.Add(number);
        if (type.Corners != 2) return;

        // The sign of a physical tag only says which way the curve runs.
        foreach (int physical in physicals.IsEmpty ? [0] : physicals)
            lines.Add((nodes[0], nodes[1], entity, Math.Max(physical, -physical)));
    }

    protected abstract long ReadNodeNumber();

    protected void ReadPeriodicLinks(GmshValues source, Func<List<double>> readAffine)
    {
        for (int links = source.Count("the number of periodic links"); links > 0; links--)
        {
            int dimension = source.Int("a dimension"), image = source.Int("an entity tag"), original = source.Int("an entity tag");
            SourceLine where = scanner.Where;
            double[] affine = [.. readAffine()];
            int pairs = source.Count("the number of periodic nodes");

            // Gmsh lists the links of the whole model, also between nodes that it did not save.
            List<(int Image, int Original)> nodes = [];
            for (int k = 0; k < pairs; k++)
            {
                (long a, long b) = (source.Size("a node number"), source.Size("a node number"));
                if (draft.Numbers.TryFind(a, out int first) && draft.Numbers.TryFind(b, out int second)) nodes.Add((first, second));
            }
            if (dimension == 0) draft.PeriodicEnds.UnionWith(nodes.SelectMany(pair => (int[])[pair.Image, pair.Original]));
            if (dimension == 1 && (pairs == 0 || nodes.Count > 0)) periodicCurves.Add((image, original, affine, nodes, where));
        }
    }

    protected virtual void Finish()
    {
        draft.Edges.AddRange(lines.Where(line => line.Physical != 0).OrderBy(line => line.Physical)
            .Select(line => new NamedEdge(line.From, line.To, curveNames.GetValueOrDefault(line.Physical) ?? $"{line.Physical}")));

        ILookup<int, (int, int)> edges = lines.ToLookup(line => line.Curve, line => (line.From, line.To));
        draft.PeriodicCurves.AddRange(periodicCurves.Select(link => new PeriodicCurve(
            new([.. link.Nodes.Select(pair => pair.Image)], [.. edges[link.Image]]),
            new([.. link.Nodes.Select(pair => pair.Original)], [.. edges[link.Original]]),
            link.Affine, link.Where)));

        if (highOrder) draft.Notes.Add(Straightened);
    }

    static GmshValues ReadEncoding(Scanner scanner, bool binary, double version)
    {
        long size = scanner.Integer("the size of a number");
        if (!binary) return new(scanner, binary);
        if (size != sizeof(long) && (size != sizeof(int) || version < 4))
            throw scanner.Error($"numbers of {size} bytes are not read. {Cure}");
        scanner.SkipLine();
        scanner.IsBinary = true;
        return scanner.Bytes(sizeof(int), "the number 1") switch
        {
            [1, 0, 0, 0] => new(scanner, binary, bigEndian: false, (int)size),
            [0, 0, 0, 1] => new(scanner, binary, bigEndian: true, (int)size),
            _ => throw scanner.Error("the header says binary, but the number 1 does not follow it in either byte order."),
        };
    }

    void ReadSections()
    {
        while (!scanner.AtEnd)
        {
            string name = StartSection(scanner);
            if (name == "PhysicalNames") ReadPhysicalNames();
            if (name == "PhysicalNames" || TryReadSection(name)) EndSection(scanner, name);
            else SkipSection(scanner, name);
        }
    }

    void ReadPhysicalNames()
    {
        var text = new GmshValues(scanner, binary: false);
        for (int names = text.Count("the number of physical names"); names > 0; names--)
        {
            (int dimension, int tag) = (text.Int("a dimension"), text.Int("a physical tag"));
            ReadOnlySpan<byte> name = scanner.RestOfLine("a physical name").Trim(" \t,;"u8);
            if (name is [(byte)'"', .. var quoted] && quoted.LastIndexOf((byte)'"') is >= 0 and var end) name = quoted[..end];
            if (dimension == 1 && !name.IsEmpty)
                curveNames[Math.Max(tag, -tag)] = Encodings.Narrow(name);
        }
    }

    static string StartSection(Scanner scanner)
    {
        const string What = "a section such as $Nodes";
        ReadOnlySpan<byte> word = scanner.Word(What);
        if (word[0] != '$' || word.ContainsAnyExceptInRange((byte)'!', (byte)'~')) throw scanner.Unexpected(word, What);
        string name = Encoding.ASCII.GetString(word[1..]);
        scanner.SkipLine();
        return Array.Find(Sections, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name;
    }

    static void EndSection(Scanner scanner, string name)
    {
        ReadOnlySpan<byte> word = scanner.Word($"$End{name}");
        if (!Ascii.EqualsIgnoreCase(word, $"$End{name}"))
            throw scanner.Unexpected(word, $"$End{name} after as many entries as the section announces");
    }

    static void SkipSection(Scanner scanner, string name)
    {
        byte[] end = Encoding.ASCII.GetBytes($"$End{name}");
        for (; !scanner.IsAt(end); scanner.SkipLine())
        {
            if (scanner.AtEnd) throw scanner.CutShort($"$End{name}");
        }
        scanner.SkipLine();
    }
}
