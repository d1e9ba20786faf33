using System.Buffers;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Matrices;

/// <summary>A stretch of a file: a header, and then something for each block row.</summary>
internal sealed record Section(byte[] Header, Action<ArrayBufferWriter<byte>, int> Format);

/// <summary>
/// Writes the block rows of a matrix in the order of their global numbers, so that a file does not depend on the ranks. The first rank
/// writes, and holds only the blocks' numbers and a slice of the bytes at a time.
/// </summary>
internal sealed class RowWriter
{
    const long ValuesPerSlice = 1 << 20;

    readonly Communicator ranks;
    readonly SparseBlocks<double> local;
    readonly long[] firsts;
    readonly int[] places;
    readonly ILookup<int, int> slices;
    readonly int sliceCount;

    /// <summary>Collective.</summary>
    public RowWriter(BlockMatrix matrix)
    {
        (ranks, local) = (matrix.Ranks, matrix.Local);
        Extent[] all = ToRoot<Extent>([.. matrix.Rows.Select(row => new Extent(row.Number, row.Unknowns.Length))]);
        Extent[] ordered = ranks.Broadcast<Extent>([.. all.OrderBy(block => block.Number)]);
        long[] numbers = [.. ordered.Select(block => block.Number)];
        firsts = new long[ordered.Length + 1];
        for (int k = 0; k < ordered.Length; k++) firsts[k + 1] = firsts[k] + ordered[k].Size;
        places = matrix.Halo.Extend<int>([.. matrix.Rows.Select(row => Array.BinarySearch(numbers, row.Number))]);

        (Values, BlockSizes) = ((long)ranks.Sum(local.ValueCount), [.. ordered.Select(block => block.Size).Distinct().Order()]);
        int rowsPerSlice = (int)Math.Max(1, ValuesPerSlice * ordered.Length / Math.Max(Values, 1));
        slices = Enumerable.Range(0, local.Rows).ToLookup(row => places[row] / rowsPerSlice);
        sliceCount = (ordered.Length - 1) / rowsPerSlice + 1;
    }

    public long Unknowns => firsts[^1];

    /// <summary>The number of values in all blocks, zeros included.</summary>
    public long Values { get; }

    public IReadOnlyList<int> BlockSizes { get; }

    /// <summary>Visits the values of a block row, by scalar row and then by column, with their places in the whole matrix from 0.</summary>
    public void Visit(int row, Action<long, long, double> visit)
    {
        int[] entries = [.. Enumerable.Range(local.First[row], local.ColumnsOf(row).Length).OrderBy(entry => places[local.Columns[entry]])];
        for (int i = 0, height = local.Height(row); i < height; i++)
        {
            foreach (int entry in entries)
            {
                ReadOnlySpan<double> block = local.Block(entry);
                long first = firsts[places[local.Columns[entry]]];
                for (int j = 0; j * height < block.Length; j++) visit(firsts[places[row]] + i, first + j, block[j * height + i]);
            }
        }
    }

    /// <summary>Collective.</summary>
    public void Write(string path, params Section[] sections)
    {
        using FileStream? file = OnRoot(path, () => new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0));
        var buffer = new ArrayBufferWriter<byte>();
        foreach (Section section in sections)
        {
            Append([section.Header]);
            for (int slice = 0; slice < sliceCount; slice++)
                Append(InOrder([.. slices[slice].Select(row => (places[row], Bytes(section, row)))]));
        }

        void Append(byte[][] pieces) => OnRoot(path, () =>
        {
            foreach (byte[] piece in pieces) file!.Write(piece);
            return file;
        });

        byte[] Bytes(Section section, int row)
        {
            buffer.ResetWrittenCount();
            section.Format(buffer, row);
            return buffer.WrittenSpan.ToArray();
        }
    }

    /// <summary>Collective. The pieces of all ranks on the first, in the order of their places.</summary>
    byte[][] InOrder((int Place, byte[] Bytes)[] mine)
    {
        if (ranks.Size == 1) return [.. mine.OrderBy(row => row.Place).Select(row => row.Bytes)];
        Extent[] extents = ToRoot<Extent>([.. mine.Select(row => new Extent(row.Place, row.Bytes.Length))]);
        byte[] bytes = ToRoot<byte>([.. mine.SelectMany(row => row.Bytes)]);
        int[] starts = Offsets.Of(extents.Select(extent => extent.Size));
        return [.. Enumerable.Range(0, extents.Length).OrderBy(k => extents[k].Number).Select(k => bytes[starts[k]..starts[k + 1]])];
    }

    T[] ToRoot<T>(T[] mine) where T : unmanaged =>
        [.. ranks.Exchange<T>([.. Enumerable.Range(0, ranks.Size).Select(rank => rank == 0 ? mine : [])]).SelectMany(part => part)];

    FileStream? OnRoot(string path, Func<FileStream?> work) => ranks.Together(() =>
    {
        try
        {
            return ranks.IsRoot ? work() : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RunFailedException($"Cannot write {path}: {failure.Message}");
        }
    });

    readonly record struct Extent(long Number, int Size);
}
