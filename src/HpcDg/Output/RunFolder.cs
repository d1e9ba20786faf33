using System.Text.Json;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Output.Analysis;
using HpcDg.Output.Checkpoints;
using HpcDg.Output.Hdf5;
using HpcDg.Output.Previews;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>Everything that a run writes. Every call is collective, and throws on all ranks or on none.</summary>
internal sealed class RunFolder : IDisposable
{
    const string MeshFile = "adapted.msh";

    readonly string folder, summaryPath, identityPath, caseText;
    readonly RunIdentity identity;
    readonly Func<Subject> subject;
    readonly Communicator ranks;
    readonly Action<string> note;
    readonly FolderLock folderLock;
    readonly StationTable table;
    readonly FieldFiles fields;
    readonly CheckpointSeries checkpoints;

    /// <summary>On the root: the clock up to which the results in the folder stay, if any do.</summary>
    RunClock? kept;

    (MeshPart Mesh, ElementBlocks Blocks)? sorted;

    RunFolder(
        string folder, CaseStamp stamp, FieldSettings formats, Func<Subject> subject, Action<StoredLayout>? adopt, Communicator ranks, Action<string> note)
    {
        (this.folder, this.subject, this.ranks, this.note) = (folder, subject, ranks, ranks.IsRoot ? note : _ => { });
        (summaryPath, identityPath) = (Path.Combine(folder, "summary.json"), Path.Combine(folder, "hpcdg-case.json"));
        (caseText, identity) = (stamp.Text, RunIdentity.Of(stamp, subject().Solution, ranks));
        folderLock = new(folder);
        table = new(Path.Combine(folder, "stations.csv"), subject().Stations.Columns);
        fields = new(folder, formats, subject, () => Blocks, ranks);
        checkpoints = new(
            Path.Combine(folder, "checkpoints"), () => new(subject().Solution, identity, new(subject().Records, Blocks, ranks), Blocks, ranks), adopt, ranks);
    }

    /// <summary>The clock of the checkpoint that was loaded, or null for a run from the beginning.</summary>
    public RunClock? Resumed { get; private set; }

    /// <summary>Whether the results begin with this run, as they do in a restart into an empty folder.</summary>
    public bool IsNew { get; private set; }

    /// <summary>The files that only the end of a run writes.</summary>
    IEnumerable<string> Conclusions =>
        Analyses.Files.Concat([MeshFile, ReportFiles.PageName, ReportFiles.ComparisonName]).Select(name => Path.Combine(folder, name)).Prepend(summaryPath);

    ElementBlocks Blocks
    {
        get
        {
            MeshPart mesh = subject().Solution.Mesh;
            if (sorted?.Mesh != mesh) sorted = (mesh, new(mesh, ranks));
            return sorted.Value.Blocks;
        }
    }

    double KeptTime => kept?.Time ?? double.NegativeInfinity;

    /// <summary>Decides whether the run may use the folder, and loads the checkpoint of a restart. Changes nothing on disk.</summary>
    /// <param name="restart">Null, "latest" or a file.</param>
    /// <param name="note">Told, on the root only, of damage that the run gets past.</param>
    /// <param name="adopt">In a run that adapts, makes the subject fit a checkpoint that is about to be loaded.</param>
    public static RunFolder Open(
        string folder, string? restart, bool overwrite, CaseStamp stamp, FieldSettings formats, Func<Subject> subject, Communicator ranks,
        Action<string> note, Action<StoredLayout>? adopt = null)
    {
        if (folder == "") throw new InputException("The name of the output folder is empty.");
        ranks.Together(H5.Require);
        var run = new RunFolder(folder, stamp, formats, subject, adopt, ranks, note);
        try
        {
            run.Decide(restart, overwrite);
            return run;
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    /// <summary>Clears the folder, or trims it to the time of the restart.</summary>
    public void Begin()
    {
        // In this order a kill at any point leaves no checkpoint without its rows and fields, and no results without their identity.
        Prepare(() =>
        {
            Directory.CreateDirectory(folder);
            folderLock.Take();
            Directory.CreateDirectory(checkpoints.Folder);
            foreach (string path in Conclusions.SelectMany(path => (string[])[path, Disk.Partial(path)])) File.Delete(path);
            Disk.SyncFolder(folder);
            checkpoints.Trim(kept);
            fields.Trim(KeptTime, note);
            if (kept is null) File.Delete(table.Path);
            Disk.Replace(identityPath, text => text.WriteLine(identity.ToJson()));
            table.Begin(KeptTime);
        });
        fields.Begin();
    }

    /// <summary>Does nothing if the file already holds this time.</summary>
    public void WriteStations(double time)
    {
        double[] values = subject().Stations.Sample();
        Disk.WriteOnRoot(ranks, table.Path, () => table.Append(time, values));
    }

    /// <summary>Does nothing if the files already hold this time.</summary>
    public void WriteFields(double time) => fields.Write(time);

    /// <summary>Puts the rows and fields so far on disk first. Does nothing if it has just written this clock.</summary>
    public void WriteCheckpoint(RunClock clock, int keep = CheckpointSeries.DefaultKeep)
    {
        Disk.WriteOnRoot(ranks, table.Path, () => Disk.Sync(table.Path));
        fields.Sync();
        checkpoints.Write(CheckpointHeader.Of(caseText, identity, clock), keep);
    }

    public void WriteView(string name, IView view, double time) => fields.WriteView(name, view, time);

    /// <summary>Writes the root's text. A "status" of "finished" in it lets the same case run here again.</summary>
    public void WriteSummary(string json) =>
        Disk.WriteOnRoot(ranks, summaryPath, () => Disk.Replace(summaryPath, text => text.Write(json)));

    /// <summary>Writes the root's text beside the results, and returns its path.</summary>
    public string WriteText(string name, string text)
    {
        string path = Path.Combine(folder, name);
        Disk.WriteOnRoot(ranks, path, () => Disk.Replace(path, file => file.Write(text)));
        return path;
    }

    /// <summary>Writes the root's adapted mesh.</summary>
    public void WriteMesh(Action<TextWriter> write)
    {
        string path = Path.Combine(folder, MeshFile);
        Disk.WriteOnRoot(ranks, path, () => Disk.Replace(path, write));
    }

    public void Dispose()
    {
        table.Dispose();
        folderLock.Dispose();
    }

    void Decide(string? restart, bool overwrite)
    {
        long[] steps = [];
        bool isNew = false;
        Prepare(() =>
        {
            Array.ForEach([folder, fields.Folder, checkpoints.Folder], Disk.RequireWritable);
            folderLock.TakeIfPresent();
            steps = checkpoints.Steps();
        });
        Resumed = restart switch
        {
            null => null,
            "latest" => checkpoints.LoadNewest(ranks.Broadcast(steps), note),
            _ => checkpoints.Load(restart),
        };
        Prepare(() =>
        {
            bool holdsResults = steps.Length > 0 || fields.Exist || Path.Exists(table.Path) || Conclusions.Any(Path.Exists);
            string? foreign = holdsResults ? Foreign() : null;
            if (foreign is not null && !overwrite)
                throw Refusal($"holds another case's results ({foreign}). Choose another --out, or give --overwrite to replace them.");
            if (Resumed is null && steps.Length > 0 && !overwrite && !IsFinished())
                throw Refusal("holds an unfinished run's checkpoints. Give --restart latest to continue, or --overwrite to start again.");
            kept = foreign is null ? Resumed : null;
            table.Check(KeptTime);
            isNew = kept is null || !holdsResults;
        });
        IsNew = ranks.Broadcast([isNew])[0];
        if (ranks.Broadcast([kept is not null])[0]) fields.Check(Resumed!.Time);
    }

    /// <summary>Why the results in the folder are not this case's, or null if they are.</summary>
    string? Foreign()
    {
        try
        {
            return identity.ChangeFrom(RunIdentity.Parse(File.ReadAllText(identityPath)));
        }
        catch (Exception error) when (error is FileNotFoundException or InvalidDataException)
        {
            // A checkpoint of the folder's own that has loaded is proof enough.
            return checkpoints.Loaded is not null ? null : $"there is no readable {Path.GetFileName(identityPath)} to say whose";
        }
    }

    bool IsFinished()
    {
        try
        {
            using JsonDocument summary = JsonDocument.Parse(File.ReadAllText(summaryPath));
            return summary.RootElement.GetProperty("status").ValueEquals("finished");
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return false;
        }
    }

    InputException Refusal(string cause) => new(new SourceLine(folder), $"the folder {cause}");

    /// <summary>Work on the root before the first step, when any fault but a full disk means a bad choice of folder.</summary>
    void Prepare(Action work) => Disk.WriteOnRoot(ranks, folder, () =>
    {
        try
        {
            work();
        }
        catch (Exception error) when (Disk.IsFault(error) && !Disk.IsFull(error))
        {
            throw Refusal($"cannot be written: {error.Message.TrimEnd('.')}. Choose another --out.");
        }
    });
}
