using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static HpcDg.Output.Hdf5.H5;

namespace HpcDg.Output.Hdf5;

/// <summary>An open dataset of one or two dimensions.</summary>
internal sealed record Table(long Dataset, long Type, long Space, long[] Extent)
{
    public long Rows => Extent[0];

    public int Width => Extent.Length == 2 ? (int)Extent[1] : 1;
}

/// <summary>Appends to one rank's run of a table's rows.</summary>
internal sealed class TableWriter<T>(Hdf5File file, Table table, long row, long transfer) : IDisposable where T : unmanaged
{
    T[] buffer = ArrayPool<T>.Shared.Rent(1);
    int count;

    /// <summary>Room for the next values, which the caller fills.</summary>
    public Span<T> Append(int values)
    {
        if (count + values > buffer.Length)
        {
            T[] larger = ArrayPool<T>.Shared.Rent(count + values);
            buffer.AsSpan(0, count).CopyTo(larger);
            ArrayPool<T>.Shared.Return(buffer);
            buffer = larger;
        }
        count += values;
        return buffer.AsSpan(count - values, values);
    }

    public void Add(T value) => Append(1)[0] = value;

    /// <summary>Collective. Writes the rows added since the last call, which on some ranks may be none.</summary>
    public void Flush()
    {
        long rows = count / table.Width;
        long memory = file.SelectRows(table.Space, row, ((ReadOnlySpan<long>)[rows, table.Width])[..table.Extent.Length]);
        file.Check(H5Dwrite(table.Dataset, table.Type, memory, table.Space, transfer, MemoryMarshal.AsBytes(buffer.AsSpan())));
        file.Check(H5Idec_ref(memory));
        row += rows;
        count = 0;
    }

    public void Dispose() => ArrayPool<T>.Shared.Return(buffer);
}

/// <summary>Reads a table's rows in order, through a buffer of bounded size.</summary>
internal sealed class TableReader<T>(Hdf5File file, Table table, long row) where T : unmanaged
{
    const int BufferBytes = 1 << 18;

    T[] buffer = [];
    long firstBuffered, endBuffered;

    public Table Table => table;

    /// <summary>The next rows, valid until the next call.</summary>
    public ReadOnlySpan<T> Next(int rows)
    {
        if (row + rows > endBuffered) Fill(rows);
        row += rows;
        return buffer.AsSpan((int)(row - rows - firstBuffered) * table.Width, rows * table.Width);
    }

    /// <summary>The same, from any row on.</summary>
    public ReadOnlySpan<T> At(long first, int rows)
    {
        (row, endBuffered) = (first, first < firstBuffered ? 0 : endBuffered);
        return Next(rows);
    }

    void Fill(int leastRows)
    {
        if (leastRows > table.Rows - row) throw new InvalidDataException("a table ends too soon");
        long rows = Math.Clamp(BufferBytes / Unsafe.SizeOf<T>() / table.Width, leastRows, table.Rows - row);
        if (buffer.Length < rows * table.Width) buffer = new T[rows * table.Width];
        long memory = file.SelectRows(table.Space, row, ((ReadOnlySpan<long>)[rows, table.Width])[..table.Extent.Length]);
        file.Check(H5Dread(table.Dataset, table.Type, memory, table.Space, Default, MemoryMarshal.AsBytes(buffer.AsSpan())));
        file.Check(H5Idec_ref(memory));
        (firstBuffered, endBuffered) = (row, row + rows);
    }
}
