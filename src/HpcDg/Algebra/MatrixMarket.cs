using System.Text;
using HpcDg.Algebra.Matrices;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Algebra;

/// <summary>
/// Writes a system in the Matrix Market exchange format, with blocks in the order of their global numbers, so that the files do not depend
/// on the ranks. The first rank writes, and holds only the blocks' numbers and a slice of the text at a time.
/// </summary>
internal static class MatrixMarket
{
    const long ValuesPerSlice = 1 << 20;

    /// <summary>Collective. Every value of every block is written, zero or not, so that a reader finds the blocks whole.</summary>
    public static void Write(BlockMatrix matrix, ReadOnlySpan<double> rightHandSide, string matrixPath, string rightHandSidePath)
    {
        SparseBlocks<double> local = matrix.Local;
        Extent[] all = [.. ToRoot(matrix.Ranks, [.. matrix.Rows.Select(row => new Extent(row.Number, row.Unknowns.Length))])];
        Extent[] ordered = matrix.Ranks.Broadcast<Extent>([.. all.OrderBy(block => block.Number)]);
        long[] numbers = [.. ordered.Select(block => block.Number)], firsts = new long[ordered.Length + 1];
        for (int k = 0; k < ordered.Length; k++) firsts[k + 1] = firsts[k] + ordered[k].Size;
        int[] places = matrix.Halo.Extend<int>([.. matrix.Rows.Select(row => Array.BinarySearch(numbers, row.Number))]);

        long values = (long)matrix.Ranks.Sum(local.ValueCount);
        int rowsPerSlice = (int)Math.Max(1, ValuesPerSlice * ordered.Length / Math.Max(values, 1));
        ILookup<int, int> slices = Enumerable.Range(0, local.Rows).ToLookup(row => places[row] / rowsPerSlice);
        int[] sizes = [.. ordered.Select(block => block.Size).Distinct().Order()];
        string blocks = $"% block size {string.Join(' ', sizes)}\n";
        double[] b = rightHandSide.ToArray();

        WriteFile(matrixPath, $"%%MatrixMarket matrix coordinate real general\n{blocks}{firsts[^1]} {firsts[^1]} {values}\n", (text, row) =>
        {
            int[] entries = [.. Enumerable.Range(local.First[row], local.ColumnsOf(row).Length).OrderBy(entry => places[local.Columns[entry]])];
            for (int i = 0, height = local.Height(row); i < height; i++)
            {
                foreach (int entry in entries)
                {
                    for (int j = 0, column = local.Columns[entry]; j < local.Width(column); j++)
                        text.Append($"{firsts[places[row]] + i + 1} {firsts[places[column]] + j + 1} {local.Block(entry)[j * height + i]}\n");
                }
            }
        });
        WriteFile(rightHandSidePath, $"%%MatrixMarket matrix array real general\n{blocks}{firsts[^1]} 1\n", (text, row) =>
        {
            foreach (double value in b.AsSpan(local.RowStarts[row], local.Height(row))) text.Append($"{value}\n");
        });

        void WriteFile(string path, string header, Action<StringBuilder, int> format)
        {
            using FileStream? file = OnRoot(matrix.Ranks, path, () => new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0));
            Append([Encoding.ASCII.GetBytes(header)]);
            for (int slice = 0; slice * (long)rowsPerSlice < ordered.Length; slice++)
                Append(InOrder(matrix.Ranks, [.. slices[slice].Select(row => (places[row], Text(row)))]));

            void Append(byte[][] texts) => OnRoot(matrix.Ranks, path, () =>
            {
                foreach (byte[] text in texts) file!.Write(text);
                return file;
            });

            byte[] Text(int row)
            {
                var text = new StringBuilder();
                format(text, row);
                return Encoding.ASCII.GetBytes(text.ToString());
            }
        }
    }

    /// <summary>Collective. The texts of all ranks on the first, in the order of their places.</summary>
    static byte[][] InOrder(Communicator ranks, (int Place, byte[] Text)[] mine)
    {
        if (ranks.Size == 1) return [.. mine.OrderBy(row => row.Place).Select(row => row.Text)];
        Extent[] extents = ToRoot(ranks, [.. mine.Select(row => new Extent(row.Place, row.Text.Length))]);
        byte[] bytes = ToRoot(ranks, [.. mine.SelectMany(row => row.Text)]);
        int[] starts = Offsets.Of(extents.Select(extent => extent.Size));
        return [.. Enumerable.Range(0, extents.Length).OrderBy(k => extents[k].Number).Select(k => bytes[starts[k]..starts[k + 1]])];
    }

    static T[] ToRoot<T>(Communicator ranks, T[] mine) where T : unmanaged =>
        [.. ranks.Exchange<T>([.. Enumerable.Range(0, ranks.Size).Select(rank => rank == 0 ? mine : [])]).SelectMany(part => part)];

    static FileStream? OnRoot(Communicator ranks, string path, Func<FileStream?> work) => ranks.Together(() =>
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
