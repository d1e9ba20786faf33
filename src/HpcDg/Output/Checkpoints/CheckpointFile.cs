using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>Writes and loads one checkpoint: a header, a row for each element by global number, and the state of their nodes.</summary>
internal sealed class CheckpointFile(ISolution solution, RunIdentity identity, StoredRecords records, ElementBlocks blocks, Communicator ranks)
{
    /// <summary>Collective. Writes the file under its temporary name.</summary>
    public void Write(string path, CheckpointHeader header)
    {
        (long firstNode, long nodes) = blocks.Tally(Nodes);
        long count = solution.Mesh.GlobalCount, number = blocks.First;
        long bytes = header.Bytes + records.Bytes() + sizeof(double) * (count * StoredElement.Length + nodes * solution.Variables);
        Hdf5Writer.Write(path, bytes, ranks, file =>
        {
            header.Write(file);
            var elements = file.Table<StoredElement>(file.Root, "elements", [count], number, StoredElement.Members);
            var state = file.Table<double>(file.Root, "state", [nodes, solution.Variables], firstNode);
            var checksum = new Checksum();
            blocks.Collect(RecordLength, Pack, Take, endSlice: () =>
            {
                elements.Flush();
                state.Flush();
            });
            file.Number(file.Root, "checksum", header.Hash + checksum.Total(ranks));
            records.Write(file);

            void Take(Span<double> record)
            {
                Span<double> values = record[StoredElement.Length..];
                elements.Add(StoredElement.Heading(record));
                values.CopyTo(state.Append(values.Length));
                checksum.Add(number++, StoredElement.Heading(record), values);
            }
        });
    }

    /// <summary>Collective. Damage is an <see cref="InvalidDataException"/> on all ranks, before the solution changes.</summary>
    public RunClock Load(string path)
    {
        (CheckpointHeader header, long firstNode) = Admit(path);
        using Hdf5Reader file = Agreed(() => new Hdf5Reader(path));
        var (elements, state) = Agreed(() => (Elements(file, blocks.First), file.Table<double>("state", firstNode)));
        Exception? fault = records.Load(file, header.Clock);
        Agreed(() => fault is null ? 0 : throw fault);
        blocks.Deal(element => Nodes(element) * solution.Variables, Fill, (element, values) => solution.Import(element, values));
        return Agreed(() => fault is null ? header.Clock : throw fault);

        // A fault waits until all ranks have finished dealing.
        void Fill(Span<double> values)
        {
            try
            {
                ReadOnlySpan<double> stored = fault is null ? state.Next(elements.Next(1)[0].Nodes) : values;
                if (stored.Length == values.Length) stored.CopyTo(values);
                else fault = Changed(path, $"an element had {stored.Length} unknowns and now has {values.Length}");
            }
            catch (InvalidDataException damage)
            {
                fault = damage;
            }
        }
    }

    /// <summary>Collective. It fails as <see cref="Load"/> does.</summary>
    public StoredLayout Layout(string path)
    {
        RunClock clock = Admit(path).Header.Clock;
        using Hdf5Reader file = Agreed(() => new Hdf5Reader(path));
        return Agreed(() =>
        {
            long count = Elements(file, 0).Table.Rows, first = ElementBlocks.Start(count, ranks.Rank, ranks.Size);
            var (elements, block) = (Elements(file, first), new StoredElement[ElementBlocks.Start(count, ranks.Rank + 1, ranks.Size) - first]);
            for (int k = 0; k < block.Length; k++) block[k] = elements.Next(1)[0];
            return new StoredLayout(path, clock, count, block);
        });
    }

    /// <summary>The checksum comes first, or damage might be blamed on the case.</summary>
    (CheckpointHeader Header, long FirstNode) Admit(string path)
    {
        (CheckpointHeader header, long firstNode) = Verify(path);
        return identity.ChangeFrom(RunIdentity.Parse(header.Identity)) is { } change ? throw Changed(path, change) : (header, firstNode);
    }

    /// <summary>Each rank reads its block. Returns the header, and the row of the state at which this rank's block begins.</summary>
    (CheckpointHeader Header, long FirstNode) Verify(string path)
    {
        ranks.Together(() => RequireReadable(path));
        Hdf5Reader? file = null;
        try
        {
            var (header, expected, count) = Agreed(() =>
                (CheckpointHeader.Read(file = new(path), path), file.Number<long>("checksum"), Elements(file, 0).Table.Rows));
            long first = ElementBlocks.Start(count, ranks.Rank, ranks.Size), end = ElementBlocks.Start(count, ranks.Rank + 1, ranks.Size);
            long firstNode = ranks.GatherAll(Agreed(() => CountNodes(Elements(file!, first), end - first)))[..ranks.Rank].Sum();
            Checksum checksum = Agreed(() => Sum(Elements(file!, first), file!.Table<double>("state", firstNode), first, end));
            return header.Hash + checksum.Total(ranks) == expected
                ? (header, firstNode)
                : throw new InvalidDataException("its content does not match its checksum");
        }
        finally
        {
            file?.Dispose();
        }
    }

    static long CountNodes(TableReader<StoredElement> elements, long count)
    {
        long nodes = 0;
        for (long k = 0; k < count; k++) nodes += elements.Next(1)[0].Nodes;
        return nodes;
    }

    static Checksum Sum(TableReader<StoredElement> elements, TableReader<double> state, long first, long end)
    {
        var checksum = new Checksum();
        for (long number = first; number < end; number++)
        {
            ref readonly StoredElement element = ref elements.Next(1)[0];
            checksum.Add(number, element, state.Next(element.Nodes));
        }
        return checksum;
    }

    static TableReader<StoredElement> Elements(Hdf5Reader file, long first) =>
        file.Table<StoredElement>("elements", first, StoredElement.Members);

    /// <summary>A file that is merely out of reach must not pass for a damaged one, which a restart would remove.</summary>
    static void RequireReadable(string path)
    {
        if (!File.Exists(path))
            throw new InputException(new SourceLine(path), "there is no such file. --restart takes 'latest' or a checkpoint's .h5 file.");
        try
        {
            File.OpenHandle(path, share: FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new InputException(new SourceLine(path), $"cannot read the checkpoint: {Disk.Cause(error)}.");
        }
    }

    static InputException Changed(string path, string change) => new(
        new SourceLine(path),
        $"cannot restart, because {change}. A restart may change only the ranks, [time], [solver], [output] and [checkpoint].");

    /// <summary>Collective. Damage that one rank finds is thrown on all.</summary>
    T Agreed<T>(Func<T> read)
    {
        try
        {
            return ranks.Together(() =>
            {
                try
                {
                    return read();
                }
                catch (InvalidDataException damage)
                {
                    throw new RunFailedException(damage.Message);
                }
            });
        }
        catch (RunFailedException damage)
        {
            throw new InvalidDataException(damage.Message);
        }
    }

    int Nodes(int element) => solution.Mesh.Shape(element).Nodes(solution.Degree(element));

    int RecordLength(int element) => StoredElement.Length + Nodes(element) * solution.Variables;

    void Pack(int element, Span<double> record)
    {
        StoredElement.Heading(record) = new(solution.Mesh, element, solution.Degree(element));
        solution.Export(element, record[StoredElement.Length..]);
    }
}
