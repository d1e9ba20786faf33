using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Algebra.Matrices;

/// <summary>
/// Compressed rows of dense blocks on one rank, built row by row. Blocks are stored by columns and back to back, so a row of blocks is
/// one dense panel. Values may be floats, to halve the traffic with memory; arithmetic is always in doubles.
/// </summary>
internal sealed unsafe class SparseBlocks<T> where T : unmanaged
{
    int[] columns = new int[16], offsets = new int[17];
    int entries;

    public SparseBlocks(int[] rowStarts, int[] columnStarts, long expectedValues = 0)
    {
        (RowStarts, ColumnStarts, First) = (rowStarts, columnStarts, new int[rowStarts.Length]);
        Values = Reserve(WithSlack(expectedValues));
    }

    /// <summary>Where each row of blocks starts in a product.</summary>
    public int[] RowStarts { get; }

    /// <summary>Where each column of blocks starts in a vector that is multiplied.</summary>
    public int[] ColumnStarts { get; }

    /// <summary>The first entry of each row, and then the number of entries.</summary>
    public int[] First { get; }

    /// <summary>The column of each entry.</summary>
    public ReadOnlySpan<int> Columns => columns;

    public T[] Values { get; private set; }

    public int ValueCount => offsets[entries];

    /// <summary>How many rows have been ended.</summary>
    public int Rows { get; private set; }

    public int Height(int row) => RowStarts[row + 1] - RowStarts[row];

    public int Width(int column) => ColumnStarts[column + 1] - ColumnStarts[column];

    public Span<T> Block(int entry) => Values.AsSpan(offsets[entry], offsets[entry + 1] - offsets[entry]);

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(First[row], First[row + 1] - First[row]);

    /// <summary>The entry at a row and column, or -1.</summary>
    public int Find(int row, int column) => ColumnsOf(row).IndexOf(column) is >= 0 and int place ? First[row] + place : -1;

    /// <summary>Adds a zero block to the row being built. Spans of earlier blocks are stale afterwards.</summary>
    public Span<T> Append(int column)
    {
        if (entries == columns.Length)
        {
            Array.Resize(ref columns, (int)Math.Min(2L * entries, Array.MaxLength - 1));
            Array.Resize(ref offsets, columns.Length + 1);
        }

        long end = ValueCount + (long)Height(Rows) * Width(column);
        if (WithSlack(end) > Values.Length)
        {
            T[] larger = Reserve((int)Math.Min(2L * WithSlack(end), Array.MaxLength));
            Values.AsSpan(0, ValueCount).CopyTo(larger);
            Values = larger;
        }
        columns[entries] = column;
        offsets[++entries] = (int)end;
        Span<T> block = Block(entries - 1);
        block.Clear();
        return block;
    }

    public void EndRow() => First[++Rows] = entries;

    /// <summary>y += scale A x.</summary>
    public void AddProduct(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, ColumnStarts[^1]);
        ArgumentOutOfRangeException.ThrowIfLessThan(y.Length, RowStarts[Rows]);
        fixed (double* source = x, target = y)
        {
            for (int row = 0; row < Rows; row++) AddRowProduct(row, scale, source, target + RowStarts[row]);
        }
    }

    /// <summary>y += scale A' x.</summary>
    public void AddTransposedProduct(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, RowStarts[Rows]);
        ArgumentOutOfRangeException.ThrowIfLessThan(y.Length, ColumnStarts[^1]);
        fixed (double* source = x, target = y)
        {
            for (int row = 0; row < Rows; row++) AddTransposedRowProduct(row, scale, source + RowStarts[row], target);
        }
    }

    /// <summary>block += scale (one row of A) x.</summary>
    public void AddRowProduct(int row, double scale, double* x, double* block)
    {
        fixed (T* panel = &Values[offsets[First[row]]])
        fixed (int* starts = ColumnStarts)
        {
            Panel.AddProduct(panel, Height(row), ColumnsOf(row), starts, scale, x, block);
        }
    }

    /// <summary>y += scale (one row of A)' block.</summary>
    public void AddTransposedRowProduct(int row, double scale, double* block, double* y)
    {
        fixed (T* panel = &Values[offsets[First[row]]])
        fixed (int* starts = ColumnStarts)
        {
            Panel.AddTransposedProduct(panel, Height(row), ColumnsOf(row), starts, scale, block, y);
        }
    }

    /// <summary>Pages that are never written cost nothing, so callers can expect generously.</summary>
    static T[] Reserve(int length)
    {
        T[] values = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = values) HugePages.Request(start, (nuint)length * (nuint)sizeof(T));
        return values;
    }

    static int WithSlack(long values) => values + Panel.Slack <= Array.MaxLength
        ? (int)values + Panel.Slack
        : throw new RunFailedException($"A matrix has over {Array.MaxLength} values on one rank. Use more ranks.");
}
