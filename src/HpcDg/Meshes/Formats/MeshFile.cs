using System.Text;
using HpcDg.Messages;

namespace HpcDg.Meshes.Formats;

/// <summary>Opens a mesh file and picks its reader by what it holds, since a fort.14 comes under any name.</summary>
internal static class MeshFile
{
    /// <param name="namedAt">Where the user named the file, unless on the command line.</param>
    public static MeshDraft Read(string path, Projection? projection, SourceLine? namedAt = null)
    {
        if (Directory.Exists(path)) throw Refusal("is a folder.");
        if (path.Length == 0 || path.Contains('\0')) throw Refusal("does not exist.");
        try
        {
            // Pipes and devices have no length, and opening or reading one might never end.
            var entry = new FileInfo(path);
            long length = ((FileInfo?)entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry).Length;
            if (length == 0) throw Refusal("is empty, or not an ordinary file.");

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            using Stream bytes = AsUtf8(file) ?? throw Refusal("is compressed. Unpack it first.");
            var draft = new MeshDraft(new(path), projection);
            var scanner = new Scanner(bytes, path, length);
            if (scanner.IsAt("$MeshFormat"u8) || scanner.IsAt("$Comments"u8) || scanner.IsAt("$NOD"u8)) GmshReader.Read(scanner, draft);
            else new AdcircReader(scanner, draft).Read();
            return draft;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Refusal("does not exist.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"cannot be read: {error.Message}");
        }

        InputException Refusal(string cause) =>
            namedAt is { } where ? new(where, $"the mesh file '{path}' {cause}") : new(new SourceLine(path), $"the mesh file {cause}");
    }

    /// <summary>The content without its byte-order mark, or null for gzip and zip.</summary>
    static Stream? AsUtf8(FileStream file)
    {
        Span<byte> head = stackalloc byte[4];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        if (head is [0x1f, 0x8b, ..] or [(byte)'P', (byte)'K', 3, 4]) return null;
        (Encoding? encoding, file.Position) = head switch
        {
            [0xef, 0xbb, 0xbf, ..] => (null, 3),
            [0xff, 0xfe, 0, 0] => (Encoding.UTF32, 4),
            [0xff, 0xfe, ..] => (Encoding.Unicode, 2),
            [0xfe, 0xff, ..] => (Encoding.BigEndianUnicode, 2),
            [> 0, 0, > 0, 0] => (Encoding.Unicode, 0),
            [0, > 0, 0, > 0] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        return encoding is null ? file : Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8);
    }
}
