using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>The field files of a run, and the index that joins them in time for ParaView.</summary>
internal sealed class FieldSeries(string folder, Func<VtkHdf> format, Communicator ranks)
{
    readonly NumberedFiles files = new(folder, "fields-", digits: 6, ".hdf");
    readonly string index = Path.Combine(folder, "fields.hdf.series");
    List<Entry> entries = [];
    int synced;

    readonly record struct Entry(long Number, double Time);

    public string Folder => folder;

    public bool HoldsFiles => files.Numbers().Length > 0;

    /// <summary>On the root. Drops the files after a time. Each file knows its own time, so a stale or lost index does no harm.</summary>
    public void Trim(double until, Action<string> note)
    {
        long[] numbers = files.Numbers();
        foreach (long number in double.IsFinite(until) ? numbers : [])
        {
            if (Hdf5Reader.TimeOf(files.PathOf(number)) is { } time && time <= until) entries.Add(new(number, time));
        }
        WriteIndex();
        foreach (long number in numbers.Except(entries.Select(entry => entry.Number)))
        {
            if (number >= Next) File.Delete(files.PathOf(number));
            else note($"{files.PathOf(number)} cannot be read, and is left out of the series.");
        }
        files.RemovePartials();
    }

    /// <summary>Collective. Tells every rank what <see cref="Trim"/> kept.</summary>
    public void Begin()
    {
        entries = [.. ranks.Broadcast(entries.ToArray())];
        synced = entries.Count;
    }

    /// <summary>Collective.</summary>
    public void Write(double time)
    {
        if (entries is [.., var last] && time <= last.Time) return;
        string path = files.PathOf(Next);
        format().Write(path, time);
        entries.Add(new(Next, time));
        Disk.WriteOnRoot(ranks, path, () =>
        {
            Disk.Publish(path);
            WriteIndex();
        });
    }

    /// <summary>Collective. Every rank takes part, because each machine holds its own unwritten pages.</summary>
    public void Sync() => Disk.WriteOnAll(ranks, folder, () =>
    {
        for (; synced < entries.Count; synced++) Disk.Sync(files.PathOf(entries[synced].Number));
        if (!ranks.IsRoot) return;
        Disk.Sync(index);
        Disk.SyncFolder(folder);
    });

    long Next => entries is [.., var last] ? last.Number + 1 : 0;

    void WriteIndex() => Disk.Replace(index, sync: false, write: text =>
    {
        text.Write("{\n  \"file-series-version\": \"1.0\",\n  \"files\": [");
        for (int k = 0; k < entries.Count; k++)
            text.Write($"{(k > 0 ? "," : "")}\n    {{ \"name\": \"{files.Name(entries[k].Number)}\", \"time\": {entries[k].Time:R} }}");
        text.Write("\n  ]\n}\n");
    });
}
