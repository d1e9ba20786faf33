using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace HpcDg.Cli.Reports.Page;

/// <summary>
/// The arrays of a page, in one deflated stream that blobs.js reads. Each is stored as differences, byte plane by byte plane,
/// which leaves little of a smooth field. An array that has been stored before, as the depth has, is not stored again.
/// </summary>
internal sealed class Blobs : IDisposable
{
    readonly MemoryStream packed = new();
    readonly DeflateStream deflate;
    readonly Dictionary<long, long> places = [];
    long length;

    public Blobs() => deflate = new(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true);

    /// <summary>As the page will hold them.</summary>
    public long Bytes
    {
        get
        {
            deflate.Flush();
            return packed.Length * 4 / 3;
        }
    }

    /// <param name="stride">How far back the number is that each resembles.</param>
    public void Integers(Utf8JsonWriter json, string name, ReadOnlySpan<int> values, int stride)
    {
        Open(json, name, "integers", values, sizeof(int), stride);
        json.WriteEndObject();
    }

    /// <summary>For values that may span many decades.</summary>
    public void Floats(Utf8JsonWriter json, string name, ReadOnlySpan<double> values)
    {
        var bits = new int[values.Length];
        for (int k = 0; k < bits.Length; k++) bits[k] = BitConverter.SingleToInt32Bits((float)values[k]);
        Open(json, name, "floats", bits, sizeof(float), stride: 1);
        json.WriteEndObject();
    }

    /// <summary>Rounds to even levels between the lowest value and the highest. Level 0 is a value that is not finite.</summary>
    public void Levels(Utf8JsonWriter json, string name, ReadOnlySpan<double> values, int bits)
    {
        (double low, double high) = (double.MaxValue, double.MinValue);
        foreach (double value in values)
        {
            if (double.IsFinite(value)) (low, high) = (value < low ? value : low, value > high ? value : high);
        }
        (double step, var levels) = (high > low ? (high - low) / ((1 << bits) - 2) : 0, new int[values.Length]);
        for (int k = 0; k < levels.Length; k++) levels[k] = !double.IsFinite(values[k]) ? 0 : step == 0 ? 1 : (int)(1.5 + (values[k] - low) / step);
        Open(json, name, "levels", levels, (bits + 8) / 8, stride: 1);
        json.WriteNumber("low", low);
        json.WriteNumber("step", step);
        json.WriteEndObject();
    }

    /// <summary>Ends the stream, and writes it in base 64.</summary>
    public void CloseInto(TextWriter page)
    {
        const int Part = 3 << 12;
        deflate.Dispose();
        for (int at = 0; at < packed.Length; at += Part) page.Write(Convert.ToBase64String(packed.GetBuffer(), at, Math.Min(Part, (int)packed.Length - at)));
    }

    public void Dispose() => deflate.Dispose();

    void Open(Utf8JsonWriter json, string name, string kind, ReadOnlySpan<int> words, int width, int stride)
    {
        long hash = (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(words), seed: 8 * stride + width);
        if (!places.TryGetValue(hash, out long place)) (places[hash], place) = (length, Store(words, width, stride));
        json.WriteStartObject(name);
        json.WriteString("blob", kind);
        json.WriteNumber("at", place);
        json.WriteNumber("count", words.Length);
        json.WriteNumber("width", width);
        json.WriteNumber("stride", stride);
    }

    long Store(ReadOnlySpan<int> words, int width, int stride)
    {
        var planes = new byte[width * words.Length];
        for (int k = 0; k < words.Length; k++)
        {
            // The sign goes to the lowest bit, so that a small difference has zeros in its high bytes.
            int difference = words[k] - (k < stride ? 0 : words[k - stride]), folded = (difference << 1) ^ (difference >> 31);
            for (int plane = 0; plane < width; plane++) planes[plane * words.Length + k] = (byte)(folded >> (8 * plane));
        }
        deflate.Write(planes, 0, planes.Length);
        length += planes.Length;
        return length - planes.Length;
    }
}
