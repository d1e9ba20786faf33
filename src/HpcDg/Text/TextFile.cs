using System.Text;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Reads a text file as any editor or spreadsheet may have saved it, whole or line by line.</summary>
internal sealed class TextFile : IDisposable
{
    const char DosEndOfFile = '\x1a';

    const int MostMegabytesInLine = 16, PreviewLength = 1 << 17;

    readonly InputFile input;
    readonly int mostMegabytes;
    readonly FileStream file;
    readonly Decoder? wide;
    byte[] buffer = new byte[1 << 15];
    string block = "", undecided = "";
    int filled, next, line;
    long bytesRead;
    bool isExhausted;

    /// <inheritdoc cref="InputFile" path="/param"/>
    public TextFile(string path, string kind, int mostMegabytes, SourceLine? namedAt = null)
    {
        (input, this.mostMegabytes) = (new(path, kind, namedAt), mostMegabytes);
        file = input.Open();
        Fill();
        if (Encodings.Objection(buffer) is { } objection)
        {
            Dispose();
            throw input.Refusal(objection);
        }
        wide = Encodings.Wide(buffer.AsSpan(0, filled))?.GetDecoder();
    }

    /// <summary>The line that was read last.</summary>
    public SourceLine Where => new(input.Path, line);

    /// <summary>The whole text, with '\n' between its lines.</summary>
    public static string Read(string path, string kind, int mostMegabytes, SourceLine? namedAt = null)
    {
        using var file = new TextFile(path, kind, mostMegabytes, namedAt);
        var text = new StringBuilder();
        while (file.Next(out ReadOnlyMemory<char> line)) text.Append(line).Append('\n');
        return text.ToString(0, text.Length - 1);
    }

    /// <summary>The first lines, enough to tell the file's layout by. <see cref="Next"/> then starts from the first again.</summary>
    public List<string> Preview()
    {
        while (block.Length < PreviewLength && !isExhausted) block += NextBlock();
        List<string> lines = [];
        while (next < Math.Min(block.Length, PreviewLength) && Next(out ReadOnlyMemory<char> text))
            lines.Add(text[..Math.Min(text.Length, PreviewLength)].ToString());
        (next, line) = (0, 0);
        return lines;
    }

    /// <summary>The next line, without its end. What follows the last end is a line too, even if it is empty.</summary>
    public bool Next(out ReadOnlyMemory<char> text)
    {
        text = default;
        if (next > block.Length) return false;
        while (next == block.Length && !isExhausted) (block, next) = (NextBlock(), 0);
        text = block.AsMemory(next);
        if (text.Span.IndexOf('\n') is >= 0 and var end) text = text[..end];
        next += text.Length + 1;
        line++;
        // Files that were joined have a byte-order mark in the middle.
        text = text.TrimStart('\uFEFF').TrimEnd(DosEndOfFile);
        int junk = text.Span.IndexOfAnyInRange('\0', '\b');
        return junk < 0 ? true : throw input.Refusal($"is not plain text: line {line} holds the control character {(int)text.Span[junk]}.");
    }

    public void Dispose() => file.Dispose();

    /// <summary>Some whole lines, or none yet if one is longer than the buffer.</summary>
    string NextBlock()
    {
        isExhausted = filled < buffer.Length;
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, filled);
        if (wide is null && !isExhausted) bytes = bytes[..(bytes.LastIndexOfAny("\r\n"u8) + 1)];
        string text = undecided + (wide is null ? Encodings.Narrow(bytes) : Wide(bytes));

        // A final '\r' waits to see whether '\n' follows.
        int whole = isExhausted ? text.Length : text.AsSpan(0, text.Length - (text.EndsWith('\r') ? 1 : 0)).LastIndexOfAny('\r', '\n') + 1;
        undecided = text[whole..];
        buffer.AsSpan(bytes.Length..filled).CopyTo(buffer);
        filled -= bytes.Length;
        if (whole == 0 && !isExhausted && buffer.Length >= MostMegabytesInLine << 20)
            throw input.Refusal($"has a line longer than the limit of {MostMegabytesInLine} MB.");
        if (whole == 0 && !isExhausted) Array.Resize(ref buffer, 2 * buffer.Length);
        if (!isExhausted) Fill();
        return text[..whole].Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>It counts as it reads, because pipes and devices do not know their length.</summary>
    void Fill()
    {
        int count = input.Guarded(() => file.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false));
        (filled, bytesRead) = (filled + count, bytesRead + count);
        if (bytesRead > (long)mostMegabytes << 20) throw input.Refusal($"is larger than the limit of {mostMegabytes} MB.");
    }

    string Wide(ReadOnlySpan<byte> bytes)
    {
        var text = new char[wide!.GetCharCount(bytes, flush: isExhausted)];
        return new(text, 0, wide.GetChars(bytes, text, flush: isExhausted));
    }
}
