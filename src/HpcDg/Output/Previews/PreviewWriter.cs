using System.Text.Json;
using HpcDg.Messages;

namespace HpcDg.Output.Previews;

/// <summary>Writes what a report is made from, on the root alone. The run does not depend on it: after a fault of the disk it only falls silent.</summary>
internal sealed class PreviewWriter(ReportFiles files, string[] historyColumns) : IDisposable
{
    readonly StationTable history = new(files.History, historyColumns, sync: false);
    double highest = double.NegativeInfinity, resumed;
    FrameName? peak;

    /// <summary>Why it has fallen silent.</summary>
    public string? Fault { get; private set; }

    /// <summary>Drops what is later than a time, which is minus infinity in a fresh run.</summary>
    public void Begin(RunOutline outline, Observations? observations, double until) => Try(() =>
    {
        resumed = until;
        files.Drop(frame => frame.Time > until || frame.Occasion >= Occasion.Stop);
        Directory.CreateDirectory(files.Folder);
        if (!double.IsFinite(until)) File.Delete(files.Observations);
        observations?.Keep(files);
        Disk.Replace(files.Outline, sync: false, write: text =>
        {
            using var json = new Utf8JsonWriter(text.BaseStream);
            outline.Write(json);
        });
        try
        {
            history.Check(until);
        }
        catch (InputException)
        {
            File.Delete(files.History);
        }
        history.Begin(until);
    });

    public void Add(double time, double[] row) => Try(() => history.Append(time, row));

    /// <summary>Of the frames offered as peaks, only one stays, and only while no other is higher.</summary>
    public void Add(FrameName name, Surface surface, Frame frame) => Try(() =>
    {
        bool isHighest = name.Occasion <= Occasion.Peak && frame.Range(0).High > highest;
        if (name.Occasion == Occasion.Peak && !isHighest) return;
        if (name.Time == resumed && name.Occasion == Occasion.Regular) files.Drop(earlier => earlier.Time == resumed);
        files.Write(name, surface, frame);
        if (!isHighest) return;
        if (peak is not null) files.Drop(peak.Equals);
        (highest, peak) = (frame.Range(0).High, name.Occasion == Occasion.Peak ? name : null);
    });

    public void Dispose() => history.Dispose();

    void Try(Action write)
    {
        try
        {
            if (Fault is null) write();
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            Fault = $"The report is incomplete, because {files.Folder} cannot be written: {Disk.Cause(error)}.";
        }
    }
}
