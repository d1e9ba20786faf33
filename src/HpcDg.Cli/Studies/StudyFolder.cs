using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies;

/// <summary>What the command line asks of any study.</summary>
/// <param name="Identity">The study, its options and its case. Only the same again may replace results without being told to.</param>
internal sealed record StudyRequest(string Folder, string Identity, bool Overwrite);

/// <summary>Where a study writes. Every call is collective, and only the root touches the disk.</summary>
internal sealed class StudyFolder : IDisposable
{
    const string IdentityFile = "hpcdg-study.txt";

    readonly StudyRequest request;
    readonly Communicator ranks;
    readonly FolderLock folderLock;

    /// <summary>Takes the folder, and clears it of what the study may write, so that nothing old passes for new.</summary>
    public StudyFolder(StudyRequest request, IEnumerable<string> files, Communicator ranks)
    {
        (this.request, this.ranks, folderLock) = (request, ranks, new(request.Folder));
        try
        {
            OnRoot(() => Claim([.. files.Append(IdentityFile).Select(PathOf)]),
                cause => Refusal($"cannot be written: {cause}. Choose another --out."));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string PathOf(string name) => Path.Combine(request.Folder, name);

    public void Write<T>(string name, Table<T> table) => Write(name, table.Csv());

    public void Write(string name, IEnumerable<string> lines) => Write(name, partial => File.WriteAllLines(partial, lines));

    public void Write(string name, Figure figure) => Write(name, partial => File.WriteAllBytes(partial, figure.Png()));

    public void Dispose() => folderLock.Dispose();

    void Claim(string[] paths)
    {
        Figure.RequireFont();
        Disk.RequireWritable(request.Folder);
        folderLock.TakeIfPresent();
        string stamp = PathOf(IdentityFile);
        bool isOwn =
            File.Exists(stamp) && new FileInfo(stamp).Length <= 4L * request.Identity.Length && File.ReadAllText(stamp) == request.Identity;
        if (!isOwn && !request.Overwrite && paths.Any(Path.Exists))
            throw Refusal("holds results of another study, case or options. Choose another --out, or give --overwrite to replace them.");

        Directory.CreateDirectory(request.Folder);
        folderLock.Take();
        foreach (string path in paths.Where(Path.Exists)) File.Delete(path);
        Disk.Replace(stamp, text => text.Write(request.Identity));
    }

    void Write(string name, Action<string> write) => OnRoot(
        () =>
        {
            write(Disk.Partial(PathOf(name)));
            Disk.Publish(PathOf(name));
        },
        cause => new RunFailedException($"Cannot write {PathOf(name)}: {cause}."));

    void OnRoot(Action work, Func<string, Exception> failure) => ranks.Together(() =>
    {
        try
        {
            if (ranks.IsRoot) work();
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw failure(error.Message.TrimEnd('.'));
        }
    });

    InputException Refusal(string cause) => new(new SourceLine(request.Folder), $"the folder {cause}");
}
