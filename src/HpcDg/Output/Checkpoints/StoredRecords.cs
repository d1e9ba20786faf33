using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>The further tables of a checkpoint. Each has a checksum of its own, so a run that does not want one need not know of it.</summary>
internal sealed class StoredRecords(IReadOnlyList<IStoredRecord> records, ElementBlocks blocks, Communicator ranks)
{
    /// <summary>Collective.</summary>
    public long Bytes() => sizeof(double) * records.Sum(record => blocks.Tally(record.Nodes).Total * record.Variables);

    /// <summary>Collective.</summary>
    public void Write(Hdf5Writer file)
    {
        foreach (IStoredRecord record in records)
        {
            (long firstNode, long nodes) = blocks.Tally(record.Nodes);
            TableWriter<double> table = file.Table<double>(file.Root, record.Name, [nodes, record.Variables], firstNode);
            (Checksum checksum, long number) = (new(), blocks.First);
            blocks.Collect(element => record.Nodes(element) * record.Variables, record.Export, Take, table.Flush);
            file.Number(file.Root, ChecksumName(record), checksum.Total(ranks));

            void Take(Span<double> values)
            {
                values.CopyTo(table.Append(values.Length));
                checksum.Add(number++, default, values);
            }
        }
    }

    /// <summary>Collective. Loads the records that the checkpoint continues. Returns any damage that this rank found, once all have finished.</summary>
    public InvalidDataException? Load(Hdf5Reader file, RunClock clock)
    {
        InvalidDataException? fault = null;
        foreach (IStoredRecord record in records.Where(record => record.Continues(clock)))
        {
            (Checksum checksum, long number, long firstNode) = (new(), blocks.First, blocks.Tally(record.Nodes).Before);
            TableReader<double>? table = null;
            blocks.Deal(element => record.Nodes(element) * record.Variables, Fill, record.Import);
            long total = checksum.Total(ranks);
            try
            {
                if (file.Number<long>(ChecksumName(record)) != total) fault ??= new($"'{record.Name}' does not match its checksum");
            }
            catch (InvalidDataException damage)
            {
                fault ??= damage;
            }

            void Fill(Span<double> values)
            {
                try
                {
                    table ??= file.Table<double>(record.Name, firstNode);
                    if (table.Table.Width == record.Variables) table.Next(values.Length / record.Variables).CopyTo(values);
                    checksum.Add(number++, default, values);
                }
                catch (InvalidDataException damage)
                {
                    fault ??= damage;
                }
            }
        }
        return fault;
    }

    static string ChecksumName(IStoredRecord record) => $"{record.Name}_checksum";
}
