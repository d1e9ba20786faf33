using HpcDg.Messages;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output.Checkpoints;

/// <summary>The newest few checkpoints of a run, named by step.</summary>
/// <param name="adopt">In a run that adapts, wires it to fit a checkpoint that is about to be loaded.</param>
internal sealed class CheckpointSeries(string folder, Func<CheckpointFile> format, Action<StoredLayout>? adopt, Communicator ranks)
{
    public const int DefaultKeep = 3;

    readonly NumberedFiles files = new(folder, "step-", digits: 10, ".h5");
    long? lastWritten;

    public string Folder => folder;

    /// <summary>The step of the checkpoint that was loaded, if it is one of these.</summary>
    public long? Loaded { get; private set; }

    public long[] Steps() => files.Numbers();

    /// <summary>Collective.</summary>
    public RunClock Load(string path)
    {
        try
        {
            return Read(path);
        }
        catch (InvalidDataException damage)
        {
            throw new InputException(
                new SourceLine(path), $"this is damaged, or is not a checkpoint ({damage.Message}). Restart from another.");
        }
    }

    /// <summary>Collective. Loads the newest of the given steps that is whole, or returns null if there are no steps.</summary>
    public RunClock? LoadNewest(long[] steps, Action<string> note)
    {
        List<string> damaged = [];
        foreach (long step in steps.OrderDescending())
        {
            try
            {
                RunClock clock = Read(files.PathOf(step));
                damaged.ForEach(report => note($"The checkpoint {report}. Using {files.Name(step)} instead."));
                return clock;
            }
            catch (InvalidDataException damage)
            {
                damaged.Add($"{files.Name(step)} is damaged ({damage.Message})");
            }
        }
        return damaged.Count == 0 ? null : throw new InputException(
            new SourceLine(folder),
            $"no checkpoint is usable: {string.Join("; ", damaged)}. To start again, give --overwrite without --restart.");
    }

    /// <summary>On the root. Drops the checkpoints after a clock, or all without one, newest first. The one loaded stays.</summary>
    public void Trim(RunClock? until)
    {
        foreach (long step in Steps().Where(step => step != Loaded).OrderDescending())
        {
            // A checkpoint from a run with other time steps may be earlier by step and later by time.
            if (until is null || step > until.Steps || Hdf5Reader.TimeOf(files.PathOf(step)) > until.Time) File.Delete(files.PathOf(step));
        }
        files.RemovePartials();
        Disk.SyncFolder(folder);
    }

    /// <summary>Collective. Older checkpoints go only once the new one is on disk.</summary>
    public void Write(CheckpointHeader header, int keep)
    {
        // Ranks that wrote different attributes would spoil the file.
        header = header with { Carried = ranks.Broadcast(header.Carried) };
        if (header.Hash == lastWritten) return;
        string path = files.PathOf(header.Steps);
        format().Write(path, header);
        Disk.PublishTogether(ranks, path);
        Disk.WriteOnRoot(ranks, path, () =>
        {
            foreach (long step in Steps().SkipLast(keep)) File.Delete(files.PathOf(step));
        });
        lastWritten = header.Hash;
    }

    RunClock Read(string path)
    {
        adopt?.Invoke(format().Layout(path));
        RunClock clock = format().Load(path);
        if (Path.GetFullPath(path) == Path.GetFullPath(files.PathOf(clock.Steps))) Loaded = clock.Steps;
        return clock;
    }
}
