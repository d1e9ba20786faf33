using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>A run's field files of one time each.</summary>
/// <param name="write">Collective. Writes the fields at a time under a path's temporary name.</param>
internal sealed class FieldSeries(string folder, string suffix, Action<string, double> write, Communicator ranks)
{
    readonly NumberedFiles files = new(folder, "fields-", digits: 6, suffix);
    List<Entry> entries = [];
    int synced;

    readonly record struct Entry(long Number, double Time);

    /// <summary>The name of the file that joins them in time for ParaView, if there is to be one.</summary>
    public string? Index { get; init; }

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
        write(path, time);
        entries.Add(new(Next, time));
        Disk.WriteOnRoot(ranks, path, () =>
        {
            Disk.Publish(path);
            WriteIndex();
        });
        Disk.StartSync(path);
    }

    /// <summary>Collective. Every rank takes part, because each machine holds its own unwritten pages.</summary>
    public void Sync() => Disk.WriteOnAll(ranks, folder, () =>
    {
        for (; synced < entries.Count; synced++) Disk.Sync(files.PathOf(entries[synced].Number));
        if (!ranks.IsRoot) return;
        if (Index is not null) Disk.Sync(Path.Combine(folder, Index));
        Disk.SyncFolder(folder);
    });

    long Next => entries is [.., var last] ? last.Number + 1 : 0;

    void WriteIndex()
    {
        if (Index is null) return;
        Disk.Replace(Path.Combine(folder, Index), sync: false, write: text =>
        {
            text.Write("{\n  \"file-series-version\": \"1.0\",\n  \"files\": [");
            for (int k = 0; k < entries.Count; k++)
                text.Write($"{(k > 0 ? "," : "")}\n    {{ \"name\": \"{files.Name(entries[k].Number)}\", \"time\": {entries[k].Time:R} }}");
            text.Write("\n  ]\n}\n");
        });
    }
}
