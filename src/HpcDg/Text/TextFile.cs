using System.Text;
using System.Text.Unicode;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Reads a small text file as any editor or spreadsheet may have saved it.</summary>
internal static class TextFile
{
    const char DosEndOfFile = '\x1a';

    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The whole text, with every line ended by '\n'.</summary>
    /// <param name="kind">What the file should be, such as "case file".</param>
    /// <param name="namedAt">Where the user named the file, unless on the command line.</param>
    public static string Read(string path, string kind, int mostMegabytes, SourceLine? namedAt = null)
    {
        InputException Refusal(string cause) => namedAt is { } where
            ? new(where, $"the {kind} '{path}' {cause}")
            : new(new SourceLine(path), $"the {kind} {cause}");

        if (path.Length == 0) throw new InputException($"The name of the {kind} is empty.");
        if (Directory.Exists(path)) throw Refusal("is a folder.");
        byte[] bytes;
        try
        {
            bytes = ReadAtMost(path, mostMegabytes << 20) ?? throw Refusal($"is larger than the limit of {mostMegabytes} MB.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool absent = error is FileNotFoundException or DirectoryNotFoundException;
            throw Refusal(absent ? "does not exist." : $"cannot be read: {error.Message}");
        }

        string text = Decode(bytes).TrimStart('\uFEFF').TrimEnd(DosEndOfFile).Replace("\r\n", "\n").Replace('\r', '\n');
        int junk = text.AsSpan().IndexOfAnyInRange('\0', '\b');
        if (junk < 0) return text;
        throw Refusal($"is not plain text: line {text.AsSpan(0, junk).Count('\n') + 1} holds the control character {(int)text[junk]}.");
    }

    /// <summary>Null past the limit. It counts as it reads, because pipes and devices do not know their length.</summary>
    static byte[]? ReadAtMost(string path, int limit)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; bytes.Length <= limit && (count = file.Read(block)) > 0;) bytes.Write(block, 0, count);
        return bytes.Length <= limit ? bytes.ToArray() : null;
    }

    static string Decode(ReadOnlySpan<byte> bytes)
    {
        foreach (Encoding marked in Marked)
        {
            if (bytes.StartsWith(marked.Preamble)) return marked.GetString(bytes);
        }
        if (bytes is [> 0, 0, > 0, 0, ..]) return Encoding.Unicode.GetString(bytes);
        if (bytes is [0, > 0, 0, > 0, ..]) return Encoding.BigEndianUnicode.GetString(bytes);

        // Line by line, so that one comment typed in an old editor does not garble the names in a UTF-8 file.
        var text = new StringBuilder();
        foreach (Range line in bytes.Split((byte)'\n'))
            text.Append((Utf8.IsValid(bytes[line]) ? Encoding.UTF8 : Windows1252).GetString(bytes[line])).Append('\n');
        return text.ToString(0, text.Length - 1);
    }
}
