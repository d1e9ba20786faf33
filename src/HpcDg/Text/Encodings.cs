using System.Text;
using System.Text.Unicode;

namespace HpcDg.Text;

/// <summary>Tells from a file's bytes how its text was saved.</summary>
internal static class Encodings
{
    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>UTF-16 or UTF-32, or else null. Without a mark, UTF-16 shows by the zero in every other byte of plain letters and digits.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> start)
    {
        foreach (Encoding marked in Marked)
        {
            if (start.StartsWith(marked.Preamble)) return marked;
        }
        Span<int> zeros = [0, 0];
        int pairs = Math.Min(start.Length, 64) / 2;
        for (int k = 0; k < 2 * pairs; k++) zeros[k % 2] += start[k] == 0 ? 1 : 0;
        return Math.Abs(zeros[0] - zeros[1]) < Math.Max(2, pairs / 4) ? null : zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>UTF-8, or else Windows-1252: line by line, so that one comment typed in an old editor does not garble the names in a UTF-8 file.</summary>
    public static string Narrow(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes)) return Encoding.UTF8.GetString(bytes);
        var text = new StringBuilder();
        foreach (Range part in bytes.Split((byte)'\n'))
            text.Append((Utf8.IsValid(bytes[part]) ? Encoding.UTF8 : Windows1252).GetString(bytes[part])).Append('\n');
        return text.ToString(0, text.Length - 1);
    }

    /// <summary>What to say of a file that users take for text although it is not, or null.</summary>
    public static string? Objection(ReadOnlySpan<byte> start) => start switch
    {
        [0x1f, 0x8b, ..] or [0xfd, (byte)'7', (byte)'z', ..] => "is compressed. Unpack it first.",
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..] => "is compressed, or a workbook. Unpack it, or save the sheet as CSV.",
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] or [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "is NetCDF or HDF5. Convert it to text.",
        _ => null,
    };
}
