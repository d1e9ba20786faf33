using System.Buffers;
using System.Runtime.InteropServices;
using HpcDg.Parallel;
using Microsoft.Win32.SafeHandles;

namespace HpcDg.Output;

/// <summary>
/// Lets all ranks at once write runs of numbers at places of their own in a file that exists. A fault waits for the end, because a
/// rank that left early would leave the others inside a collective call.
/// </summary>
internal sealed class PlacedWriter
{
    const int BufferBytes = 1 << 18;

    readonly List<Run> runs = [];
    SafeFileHandle? file;
    Exception? fault;

    /// <summary>Collective. <paramref name="name"/> is the file's for a message.</summary>
    public static void Write(string path, string name, Communicator ranks, Action<PlacedWriter> fill)
    {
        var writer = new PlacedWriter();
        // Opened for writing alone, since NFS would otherwise send whole pages, with stale parts of another machine's run.
        writer.Try(() => writer.file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        using (writer.file)
        {
            fill(writer);
            writer.runs.ForEach(run => run.Close());
        }
        Disk.WriteOnAll(ranks, name, () => _ = writer.fault is null ? 0 : throw writer.fault);
    }

    /// <summary>A run that begins so many numbers after a place in the file.</summary>
    public Run At(long offset, long numbers)
    {
        runs.Add(new(this, offset + sizeof(long) * numbers));
        return runs[^1];
    }

    /// <summary>Copies this rank's share of runs of equal length from another file.</summary>
    public void Copy(string source, IEnumerable<(long From, long To)> places, long numbers, Communicator ranks) => Try(() =>
    {
        using SafeFileHandle old = File.OpenHandle(source, share: FileShare.ReadWrite);
        var buffer = new byte[BufferBytes];
        long end = sizeof(long) * ElementBlocks.Start(numbers, ranks.Rank + 1, ranks.Size);
        foreach ((long from, long to) in places)
        {
            for (long done = sizeof(long) * ElementBlocks.Start(numbers, ranks.Rank, ranks.Size), read; done < end; done += read)
            {
                read = RandomAccess.Read(old, buffer.AsSpan(0, (int)Math.Min(BufferBytes, end - done)), from + done);
                if (read == 0) throw new IOException("it has been cut short");
                RandomAccess.Write(file!, buffer.AsSpan(0, (int)read), to + done);
            }
        }
    });

    void Try(Action work)
    {
        try
        {
            if (fault is null) work();
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            fault = error;
        }
    }

    internal sealed class Run(PlacedWriter writer, long offset)
    {
        readonly long[] buffer = ArrayPool<long>.Shared.Rent(BufferBytes / sizeof(long));
        int count;

        public void Add(double value) => Add(BitConverter.DoubleToInt64Bits(value));

        public void Add(long value)
        {
            buffer[count++] = value;
            if (count == buffer.Length) Flush();
        }

        public void Close()
        {
            Flush();
            ArrayPool<long>.Shared.Return(buffer);
        }

        void Flush()
        {
            writer.Try(() => RandomAccess.Write(writer.file!, MemoryMarshal.AsBytes(buffer.AsSpan(0, count)), offset));
            (offset, count) = (offset + sizeof(long) * count, 0);
        }
    }
}
