using System.Runtime.InteropServices;
using System.Text;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>What the third coordinate of a file's nodes is: the depth of the bed below the datum, or its elevation above.</summary>
internal enum Vertical { Depth, Elevation }

/// <summary>Opens a mesh file and picks its reader by what it holds, since a fort.14 comes under any name.</summary>
internal static class MeshFile
{
    const int MostLinesInTitle = 50;

    const string NoMesh =
        "this is no Gmsh mesh, which starts with $MeshFormat, nor a 2dm, with cards such as ND, nor a fort.14 or gr3, with two counts below a title.";

    /// <param name="namedAt">Where the user named the file, unless on the command line.</param>
    /// <param name="z">Null for what is usual in the file's format.</param>
    /// <param name="keepsCellNumbers">Whether to fill <see cref="MeshDraft.CellNumbers"/>, of which a run has no need.</param>
    public static MeshDraft Read(string path, Projection? projection, SourceLine? namedAt = null, Vertical? z = null, bool keepsCellNumbers = false)
    {
        var input = new InputFile(path, "mesh file", namedAt);
        var draft = new MeshDraft(new(path), projection) { CellNumbers = keepsCellNumbers ? [] : null };
        return input.Guarded(() =>
        {
            // Pipes and devices have no length, and opening or reading one might never end.
            var entry = new FileInfo(path);
            long length = Directory.Exists(path) ? -1 : ((FileInfo?)entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry).Length;
            if (length == 0) throw input.Refusal("is empty, or not an ordinary file.");
            using FileStream file = input.Open();
            using Stream bytes = AsUtf8(file, input);
            ReadAny(new(bytes, path, length), draft, z);
            return draft;
        });
    }

    static void ReadAny(Scanner scanner, MeshDraft draft, Vertical? z)
    {
        // SMS may give a fort.14 the title MESH2D, so it is the first line of substance that decides.
        bool isBelowMesh2D = false;
        for (int titles = 0; !scanner.AtEnd && titles < MostLinesInTitle; titles++, scanner.SkipLine())
        {
            if (GmshReader.Starts(scanner))
            {
                GmshReader.Read(scanner, draft);
                TakeZ(draft, z);
                return;
            }
            if (SmsReader.Starts(scanner) || (isBelowMesh2D && !scanner.AtNumber))
            {
                new SmsReader(scanner, draft).Read();
                TakeZ(draft, z ?? PresumeElevation(draft));
                return;
            }
            if (scanner.Where.Line > 1 && scanner.AtNumber)
            {
                new AdcircReader(scanner, draft).Read();
                TakeZ(draft, z ?? Vertical.Depth);
                return;
            }
            isBelowMesh2D = scanner.IsAt("MESH2D"u8);
        }
        throw new InputException(draft.Origin, NoMesh);
    }

    /// <summary>SMS calls z a coordinate and no more, so the file does not tell which way it points.</summary>
    static Vertical? PresumeElevation(MeshDraft draft)
    {
        if (ZRange(draft) is not { } range) return null;
        draft.Notes.Add($"The nodes' z, {range}, is taken as the bed's elevation. If it is depth, positive down, set mesh.z = \"depth\".");
        return Vertical.Elevation;
    }

    /// <summary>Turns the z that the readers have left in each node into its depth.</summary>
    static void TakeZ(MeshDraft draft, Vertical? z)
    {
        draft.HasDepth = z is not null;
        if (z is null && ZRange(draft) is { } range && draft.Vertices.Exists(node => Math.Abs(node.Depth - draft.Vertices[0].Depth) > 1e-9))
            draft.Notes.Add($"The nodes' z, {range}, is ignored: it is not taken for depth unless mesh.z is \"depth\" or \"elevation\".");
        if (z == Vertical.Depth) return;
        foreach (ref Vertex node in CollectionsMarshal.AsSpan(draft.Vertices)) node = node with { Depth = z is null ? 0 : 0 - node.Depth };
    }

    /// <summary>Null if it is zero throughout.</summary>
    static string? ZRange(MeshDraft draft) => draft.Vertices.Exists(node => node.Depth != 0)
        ? $"from {draft.Vertices.Min(node => node.Depth):G6} to {draft.Vertices.Max(node => node.Depth):G6}"
        : null;

    /// <summary>The content without its byte-order mark.</summary>
    static Stream AsUtf8(FileStream file, InputFile input)
    {
        Span<byte> head = stackalloc byte[32];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        if (Encodings.Objection(head) is { } objection) throw input.Refusal(objection);
        // The header of a binary Gmsh file has zeros too.
        Encoding? wide = head.StartsWith("$M"u8) ? null : Encodings.Wide(head);
        ReadOnlySpan<byte> mark = (wide ?? Encoding.UTF8).Preamble;
        file.Position = head.StartsWith(mark) ? mark.Length : 0;
        return wide is null ? file : Encoding.CreateTranscodingStream(file, wide, Encoding.UTF8);
    }
}
