using System.Text;
using System.Text.Unicode;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Reads a text file as any editor or spreadsheet may have saved it, whole or line by line.</summary>
internal sealed class TextFile : IDisposable
{
    const char DosEndOfFile = '\x1a';

    const int MostMegabytesInLine = 64;

    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    readonly string path, kind;
    readonly int mostMegabytes;
    readonly SourceLine? namedAt;
    readonly FileStream file;
    readonly Decoder? wide;
    byte[] buffer = new byte[1 << 15];
    string block = "", undecided = "";
    int filled, next, line;
    long bytesRead;
    bool isExhausted;

    /// <param name="kind">What the file should be, such as "case file".</param>
    /// <param name="namedAt">Where the user named the file, unless on the command line.</param>
    public TextFile(string path, string kind, int mostMegabytes, SourceLine? namedAt = null)
    {
        (this.path, this.kind, this.mostMegabytes, this.namedAt) = (path, kind, mostMegabytes, namedAt);
        if (path.Length == 0) throw new InputException($"The name of the {kind} is empty.");
        if (Directory.Exists(path)) throw Refusal("is a folder.");
        file = Guarded(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
        Fill();
        wide = WideEncoding(buffer.AsSpan(0, filled))?.GetDecoder();
    }

    /// <summary>The line that was read last.</summary>
    public SourceLine Where => new(path, line);

    /// <summary>The whole text, with '\n' between its lines.</summary>
    public static string Read(string path, string kind, int mostMegabytes, SourceLine? namedAt = null)
    {
        using var file = new TextFile(path, kind, mostMegabytes, namedAt);
        var text = new StringBuilder();
        while (file.Next(out ReadOnlySpan<char> line)) text.Append(line).Append('\n');
        return text.ToString(0, text.Length - 1);
    }

    /// <summary>The next line, without its end. What follows the last end is a line too, even if it is empty.</summary>
    public bool Next(out ReadOnlySpan<char> text)
    {
        text = default;
        if (next > block.Length) return false;
        while (next == block.Length && !isExhausted) (block, next) = (NextBlock(), 0);
        text = block.AsSpan(next);
        if (text.IndexOf('\n') is >= 0 and var end) text = text[..end];
        next += text.Length + 1;
        if (line++ == 0) text = text.TrimStart('\uFEFF');
        if (next > block.Length) text = text.TrimEnd(DosEndOfFile);
        int junk = text.IndexOfAnyInRange('\0', '\b');
        return junk < 0 ? true : throw Refusal($"is not plain text: line {line} holds the control character {(int)text[junk]}.");
    }

    public void Dispose() => file.Dispose();

    static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        foreach (Encoding marked in Marked)
        {
            if (start.StartsWith(marked.Preamble)) return marked;
        }
        return start switch { [> 0, 0, > 0, 0, ..] => Encoding.Unicode, [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode, _ => null };
    }

    /// <summary>Some whole lines, or none yet if one is longer than the buffer.</summary>
    string NextBlock()
    {
        isExhausted = filled < buffer.Length;
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, filled);
        if (wide is null && !isExhausted) bytes = bytes[..(bytes.LastIndexOfAny("\r\n"u8) + 1)];
        string text = undecided + (wide is null ? Narrow(bytes) : Wide(bytes));

        // A final '\r' waits to see whether '\n' follows.
        int whole = isExhausted ? text.Length : text.AsSpan(0, text.Length - (text.EndsWith('\r') ? 1 : 0)).LastIndexOfAny('\r', '\n') + 1;
        undecided = text[whole..];
        buffer.AsSpan(bytes.Length..filled).CopyTo(buffer);
        filled -= bytes.Length;
        if (whole == 0 && buffer.Length > MostMegabytesInLine << 20) throw Refusal($"has a line longer than the limit of {MostMegabytesInLine} MB.");
        if (whole == 0) Array.Resize(ref buffer, 2 * buffer.Length);
        if (!isExhausted) Fill();
        return text[..whole].Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>It counts as it reads, because pipes and devices do not know their length.</summary>
    void Fill()
    {
        int count = Guarded(() => file.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false));
        (filled, bytesRead) = (filled + count, bytesRead + count);
        if (bytesRead > (long)mostMegabytes << 20) throw Refusal($"is larger than the limit of {mostMegabytes} MB.");
    }

    string Wide(ReadOnlySpan<byte> bytes)
    {
        var text = new char[wide!.GetCharCount(bytes, flush: isExhausted)];
        return new(text, 0, wide.GetChars(bytes, text, flush: isExhausted));
    }

    static string Narrow(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes)) return Encoding.UTF8.GetString(bytes);

        // Line by line, so that one comment typed in an old editor does not garble the names in a UTF-8 file.
        var text = new StringBuilder();
        foreach (Range part in bytes.Split((byte)'\n'))
            text.Append((Utf8.IsValid(bytes[part]) ? Encoding.UTF8 : Windows1252).GetString(bytes[part])).Append('\n');
        return text.ToString(0, text.Length - 1);
    }

    T Guarded<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(error is FileNotFoundException or DirectoryNotFoundException ? "does not exist." : $"cannot be read: {error.Message}");
        }
    }

    InputException Refusal(string cause) => namedAt is { } where
        ? new(where, $"the {kind} '{path}' {cause}")
        : new(new SourceLine(path), $"the {kind} {cause}");
}
