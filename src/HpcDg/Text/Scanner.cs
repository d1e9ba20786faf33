using System.Buffers;
using System.Buffers.Text;
using System.Text;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Reads words, numbers and raw bytes from a file of any size through one buffer, and knows what line it is on.</summary>
internal sealed class Scanner(Stream stream, string path, long length)
{
    const int LongestWord = Numeral.Longest, LongestQuoted = 40, EndOfFile = -1;
    const byte DosEndOfFile = 0x1a;

    static readonly SearchValues<byte> WordEnds = SearchValues.Create(" \t\r\n,;!#=\x1a"u8), CellEnds = SearchValues.Create(" \t\r\n;!#=\x1a"u8);

    readonly byte[] buffer = new byte[1 << 16];
    int start, end, line = 1, lineOfLastComma, lineOfLastSemicolon;
    long bufferOffset;

    /// <summary>Once a semicolon has stood before a word, the file is a spreadsheet's, and its commas are decimal.</summary>
    bool hasSemicolons;

    /// <summary>A binary file has no lines, so its faults are placed by byte.</summary>
    public bool IsBinary { get; set; }

    /// <summary>Whether the next word may be on a later line.</summary>
    public bool CrossesLines { get; set; }

    public SourceLine Where => new(path, IsBinary ? 0 : line);

    public bool AtEnd => SkipBlanks(crossLines: true) == EndOfFile;

    public bool AtNumber => StartsNumber(SkipBlanks(CrossesLines));

    public InputException Error(string cause) => new(Where, IsBinary ? $"at byte {bufferOffset + start}: {cause}" : cause);

    /// <summary>Whether the text goes on like this, in either letter case, after any blanks and empty lines. It is not consumed.</summary>
    public bool IsAt(ReadOnlySpan<byte> text) =>
        !AtEnd && Peek(text.Length) is var ahead && ahead.Length >= text.Length && Ascii.EqualsIgnoreCase(ahead[..text.Length], text);

    /// <summary>Whether it goes on with this word and then a number.</summary>
    public bool IsAtCard(ReadOnlySpan<byte> word) => IsAt(word) && Peek(LongestWord)[word.Length..] is var after
        && after.TrimStart(" \t,;"u8) is [var first, ..] rest && rest.Length < after.Length && StartsNumber(first);

    public bool TrySkip(ReadOnlySpan<byte> text)
    {
        if (!IsAt(text)) return false;
        start += text.Length;
        return true;
    }

    public void SkipEmptyLines() => SkipBlanks(crossLines: true);

    /// <summary>Moves to the start of the next line.</summary>
    public void SkipLine()
    {
        int stop;
        while ((stop = Peek(1).IndexOfAny("\r\n"u8)) < 0)
        {
            if (start == end) return;
            start = end;
        }
        start += stop;
        int width = Peek(2).StartsWith("\r\n"u8) ? 2 : 1;
        start += width;
        line++;
    }

    /// <summary>The rest of the line, trimmed. The span holds until the next call.</summary>
    public ReadOnlySpan<byte> RestOfLine(string what)
    {
        ReadOnlySpan<byte> ahead = Peek(LongestWord + 1);
        int size = ahead.IndexOfAny("\r\n"u8) is >= 0 and var stop ? stop : ahead.Length;
        return size <= LongestWord ? Bytes(size, what).Trim(" \t"u8) : throw Error($"{what} is longer than {LongestWord} bytes.");
    }

    /// <summary>The span holds until the next call.</summary>
    public ReadOnlySpan<byte> Bytes(int count, string what)
    {
        if (Peek(count).Length < count) throw CutShort(what);
        start += count;
        return buffer.AsSpan(start - count, count);
    }

    /// <summary>The span holds until the next call.</summary>
    public ReadOnlySpan<byte> Word(string what)
    {
        int first = SkipBlanks(CrossesLines);
        if (first == EndOfFile) throw CutShort(what);
        if (first is '\r' or '\n') throw Error($"expected {what}, but the line ends.");
        hasSemicolons |= lineOfLastSemicolon == line;
        ReadOnlySpan<byte> ahead = Peek(LongestWord + 1);
        int size = ahead.IndexOfAny(hasSemicolons ? CellEnds : WordEnds) is >= 0 and var stop ? Math.Max(1, stop) : ahead.Length;
        return size <= LongestWord ? Bytes(size, what) : throw Unexpected(ahead, what);
    }

    public long Integer(string what)
    {
        ReadOnlySpan<byte> word = Word(what);
        if (Utf8Parser.TryParse(word, out long value, out int used) && used == word.Length) return value;
        bool whole = TryParse(word, out double real) && double.IsInteger(real) && Math.Abs(real) < 1e15;
        return whole ? (long)real : throw Unexpected(word, what);
    }

    public double Real(string what)
    {
        ReadOnlySpan<byte> word = Word(what);
        return TryParse(word, out double value) ? value : throw Unexpected(word, what);
    }

    /// <summary>A node's three coordinates. Decimal commas between blanks would pass for more numbers, of which these were the first.</summary>
    /// <param name="third">What the one after x and y is.</param>
    public (double X, double Y, double Z) Point(string third)
    {
        var point = (Real("a node's x"), Real("a node's y"), Real(third));
        return StartsNumber(SkipBlanks(crossLines: false)) && lineOfLastComma == line
            ? throw Error("commas part this line into more than a node's number and three coordinates. Write decimals with a point.")
            : point;
    }

    public int Count(string what) => AsCount(Integer(what), what);

    /// <summary>Checks how many things the file says will follow. Nothing may be allocated on the strength of it.</summary>
    public int AsCount(long count, string what) =>
        count < 0 ? throw Error($"{what} is {count}, which is no count.")
        : count > Math.Min(length, int.MaxValue) ? throw Error($"{what} is {count}, more than the file can hold. Is it cut short?")
        : (int)count;

    public InputException Unexpected(ReadOnlySpan<byte> word, string what)
    {
        string shown = Encoding.UTF8.GetString(word[..Math.Min(word.Length, LongestQuoted)]);
        return Error($"expected {what}, but found '{string.Concat(shown.Select(Visible))}'.");

        static string Visible(char letter) => letter is >= ' ' and <= '~' ? $"{letter}" : $"<U+{(int)letter:X4}>";
    }

    public InputException CutShort(string what) => Error($"expected {what}, but the file ends. Is it cut short?");

    static bool StartsNumber(int first) => first is >= '0' and <= '9' or '-' or '+' or '.';

    /// <summary>Plain numbers, of which a mesh has millions, need not be decoded.</summary>
    static bool TryParse(ReadOnlySpan<byte> word, out double value)
    {
        if (Utf8Parser.TryParse(word, out value, out int used) && used == word.Length) return true;
        Span<char> text = stackalloc char[word.Length];
        return Numeral.TryParse(text[..Encoding.UTF8.GetChars(word, text)], decimalComma: true, out value);
    }

    /// <summary>Returns the first byte that is no blank, comma, semicolon or, if lines may be crossed, line end or comment.</summary>
    int SkipBlanks(bool crossLines)
    {
        while (start < end || !Peek(1).IsEmpty)
        {
            int next = buffer[start];
            if (next == ',') lineOfLastComma = line;
            if (next == ';') lineOfLastSemicolon = line;
            if (next is ' ' or '\t' or ',' or ';' or DosEndOfFile) start++;
            else if (crossLines && next is '\r' or '\n' or '!' or '#') SkipLine();
            else return next;
        }
        return EndOfFile;
    }

    /// <summary>What is buffered: at least so many bytes, unless the file ends first.</summary>
    ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (bufferOffset, end, start) = (bufferOffset + start, end - start, 0);
            end += stream.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
        }
        return buffer.AsSpan(start..end);
    }
}
