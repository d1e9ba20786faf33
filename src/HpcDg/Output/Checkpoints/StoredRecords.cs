using HpcDg.Output.Analysis;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>
/// The analyses' tables in a checkpoint, with the rows of its state. Each has a checksum of its own, so a run that does not want one need
/// not know of it.
/// </summary>
internal sealed class StoredRecords(IReadOnlyList<NodalRecord> records, ElementBlocks blocks, Communicator ranks)
{
    public long Bytes(long nodes) => sizeof(double) * nodes * records.Sum(record => record.Variables);

    /// <summary>Collective.</summary>
    public void Write(Hdf5Writer file, long firstNode, long nodes)
    {
        foreach (NodalRecord record in records)
        {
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
    public InvalidDataException? Load(Hdf5Reader file, RunClock clock, long firstNode)
    {
        InvalidDataException? fault = null;
        foreach (NodalRecord record in records.Where(record => record.Continues(clock)))
        {
            (Checksum checksum, long number) = (new(), blocks.First);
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

    static string ChecksumName(NodalRecord record) => $"{record.Name}_checksum";
}
