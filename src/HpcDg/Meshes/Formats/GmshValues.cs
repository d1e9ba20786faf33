using System.Buffers.Binary;
using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>The three kinds of number in a Gmsh file: as text, or in binary with either byte order.</summary>
/// <param name="sizeBytes">The width of the writer's <c>size_t</c>.</param>
internal sealed class GmshValues(Scanner scanner, bool binary, bool bigEndian = false, int sizeBytes = sizeof(long))
{
    public int Int(string what)
    {
        if (!binary)
        {
            long value = scanner.Integer(what);
            return value == (int)value ? (int)value : throw scanner.Error($"{value} is too large for {what}.");
        }
        int bits = BinaryPrimitives.ReadInt32LittleEndian(scanner.Bytes(sizeof(int), what));
        return bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits;
    }

    public long Size(string what) => !binary ? scanner.Integer(what) : sizeBytes == sizeof(int) ? (uint)Int(what) : Bits(what);

    public double Real(string what) => binary ? BitConverter.Int64BitsToDouble(Bits(what)) : scanner.Real(what);

    public (double X, double Y, double Z) Point() => binary ? (Real("a node's x"), Real("a node's y"), Real("a node's z")) : scanner.Point("a node's z");

    public int Count(string what) => scanner.AsCount(Size(what), what);

    public List<int> Ints(int count, string what) => Repeat(count, () => Int(what));

    public List<double> Reals(int count, string what) => Repeat(count, () => Real(what));

    public void SkipReals(int count, string what)
    {
        for (int k = 0; k < count; k++) Real(what);
    }

    /// <summary>A list that grows as values are read, since the count is only the file's claim.</summary>
    public static List<T> Repeat<T>(int count, Func<T> read)
    {
        List<T> values = [];
        for (int k = 0; k < count; k++) values.Add(read());
        return values;
    }

    long Bits(string what)
    {
        long bits = BinaryPrimitives.ReadInt64LittleEndian(scanner.Bytes(sizeof(long), what));
        return bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits;
    }
}
