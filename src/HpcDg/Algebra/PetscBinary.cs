using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using HpcDg.Algebra.Matrices;
using HpcDg.Messages;

namespace HpcDg.Algebra;

/// <summary>Writes a system as PETSc's MatLoad and then VecLoad read it: big-endian, by compressed rows, with 32-bit indices.</summary>
internal static class PetscBinary
{
    const int MatrixClass = 1211216, VectorClass = 1211214;

    /// <summary>Collective. The blocks are whole, and their size is in PATH.info if it is the same for all.</summary>
    public static void Write(BlockMatrix matrix, double[] rightHandSide, string path)
    {
        var rows = new RowWriter(matrix);
        if (rows.Values > int.MaxValue)
            throw new RunFailedException($"Cannot write {path}: {rows.Values:N0} values are too many for its format.");
        SparseBlocks<double> local = matrix.Local;
        rows.Write(
            path,
            new(Integers(MatrixClass, rows.Unknowns, rows.Unknowns, rows.Values), (bytes, row) =>
            {
                int length = local.ColumnsOf(row).ToArray().Sum(local.Width);
                for (int i = 0; i < local.Height(row); i++) AddInteger(bytes, length);
            }),
            new([], (bytes, row) => rows.Visit(row, (_, column, _) => AddInteger(bytes, column))),
            new([], (bytes, row) => rows.Visit(row, (_, _, value) => AddReal(bytes, value))),
            new(Integers(VectorClass, rows.Unknowns), (bytes, row) =>
            {
                foreach (double value in rightHandSide.AsSpan(matrix.Start(row), local.Height(row))) AddReal(bytes, value);
            }));
        string options = rows.BlockSizes is [int size] ? $"-matload_block_size {size}\n" : "";
        rows.Write($"{path}.info", new Section(Encoding.ASCII.GetBytes(options), (_, _) => { }));
    }

    static byte[] Integers(params long[] values)
    {
        var bytes = new ArrayBufferWriter<byte>();
        foreach (long value in values) AddInteger(bytes, value);
        return bytes.WrittenSpan.ToArray();
    }

    static void AddInteger(ArrayBufferWriter<byte> bytes, long value)
    {
        BinaryPrimitives.WriteInt32BigEndian(bytes.GetSpan(sizeof(int)), (int)value);
        bytes.Advance(sizeof(int));
    }

    static void AddReal(ArrayBufferWriter<byte> bytes, double value)
    {
        BinaryPrimitives.WriteDoubleBigEndian(bytes.GetSpan(sizeof(double)), value);
        bytes.Advance(sizeof(double));
    }
}
