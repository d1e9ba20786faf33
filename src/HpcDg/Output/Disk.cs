using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Parallel;
using Microsoft.Win32.SafeHandles;

namespace HpcDg.Output;

/// <summary>Writing that survives a kill or a power cut: a file appears under its name only when it is whole.</summary>
internal static partial class Disk
{
    public const string PartialSuffix = ".partial";

    public const string Advice = " Earlier results are whole; put this right, then continue with --restart latest.";

    // .NET gives errno as the HResult of an IOException.
    const int Invalid = 22, TooLarge = 27, NoSpace = 28, NotSupported = 95, OverQuota = 122;

    public static string Partial(string path) => path + PartialSuffix;

    public static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException || IsTooLarge(error);

    public static bool IsFull(Exception error) => error.HResult is NoSpace or OverQuota;

    /// <summary>What the system said, without the path that .NET adds.</summary>
    public static string Cause(Exception error) =>
        (IsTooLarge(error) ? TooLarge : (error.InnerException ?? error).HResult) is > 0 and var code
            ? Marshal.GetPInvokeErrorMessage(code)
            : error.Message.TrimEnd('.');

    /// <summary>Collective. A fault of the disk on any rank fails the run on all.</summary>
    public static void WriteOnAll(Communicator ranks, string path, Action write) => ranks.Together(() =>
    {
        try
        {
            write();
        }
        catch (Exception error) when (IsFault(error))
        {
            throw new RunFailedException($"Cannot write {path}: {Cause(error)}.{Advice}");
        }
    });

    public static void WriteOnRoot(Communicator ranks, string path, Action write) =>
        WriteOnAll(ranks, path, ranks.IsRoot ? write : () => { });

    /// <summary>Replaces a file in one step. It is on disk on return, unless <paramref name="sync"/> is off.</summary>
    public static void Replace(string path, Action<StreamWriter> write, bool sync = true)
    {
        try
        {
            using (var text = new StreamWriter(Partial(path))) write(text);
            if (sync) Sync(Partial(path));
        }
        catch
        {
            Discard(Partial(path));
            throw;
        }
        Publish(path);
        if (sync) SyncFolder(Path.GetDirectoryName(path)!);
    }

    public static void Publish(string path) => File.Move(Partial(path), path, overwrite: true);

    /// <summary>Collective. Gives its name to a file that all ranks have written, once each machine's pages of it are on disk.</summary>
    public static void PublishTogether(Communicator ranks, string path)
    {
        WriteOnAll(ranks, path, () => Sync(Partial(path)));
        WriteOnRoot(ranks, path, () =>
        {
            Publish(path);
            SyncFolder(Path.GetDirectoryName(path)!);
        });
    }

    /// <summary>Removes what a failed write left, if it can: the failure is what the user needs to hear of.</summary>
    public static void Discard(string partial) => _ = unlink(partial);

    /// <summary>Claims room for a file to grow into, where the file system can promise room.</summary>
    public static void Reserve(string path, long bytes)
    {
        const int KeepSize = 1;
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (fallocate(file, KeepSize, offset: 0, bytes) != 0 && LastFault() is var fault && IsFull(fault)) throw fault;
    }

    public static void ReleaseSurplus(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.SetLength(file, RandomAccess.GetLength(file));
    }

    /// <summary>Waits until what this machine wrote to a file is on disk. A file that the user has moved away needs nothing.</summary>
    public static void Sync(string path)
    {
        using SafeFileHandle file = OpenToSync(path);
        if (!file.IsInvalid && fsync(file) != 0 && LastFault() is { HResult: not (Invalid or NotSupported) } fault) throw fault;
    }

    /// <summary>Sets the disk to work on a file while the run steps on, so that <see cref="Sync"/> will hardly wait. Faults are left to that.</summary>
    public static void StartSync(string path)
    {
        const int StartWriting = 2;
        using SafeFileHandle file = OpenToSync(path);
        if (!file.IsInvalid) _ = sync_file_range(file, offset: 0, bytes: 0, StartWriting);
    }

    /// <summary>Makes renames and removals last. Some file systems cannot, and that is no reason to stop.</summary>
    public static void SyncFolder(string path)
    {
        using SafeFileHandle folder = OpenToSync(path);
        if (!folder.IsInvalid) _ = fsync(folder);
    }

    /// <summary>Throws unless files can be made in a folder, or the folder itself can be made. Changes nothing.</summary>
    public static void RequireWritable(string folder)
    {
        const int WriteAndEnter = 3;
        string existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing)) existing = Path.GetDirectoryName(existing)!;
        if (!Directory.Exists(existing)) throw new IOException($"{existing} is not a folder");
        if (access(existing, WriteAndEnter) != 0) throw new IOException($"{existing}: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    /// <summary>.NET blames an argument for a file that outgrows its limit.</summary>
    static bool IsTooLarge(Exception error) => error is ArgumentOutOfRangeException && error.Message.Contains("file system", StringComparison.Ordinal);

    static IOException LastFault() => new(Marshal.GetLastPInvokeErrorMessage(), Marshal.GetLastPInvokeError());

    // .NET opens no folder, and would take a lock on a file that a viewer may hold.
    static SafeFileHandle OpenToSync(string path)
    {
        const int ReadOnlyCloseOnExec = 0x80000;
        return new(open(path, ReadOnlyCloseOnExec), ownsHandle: true);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int unlink(string path);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fallocate(SafeFileHandle file, int mode, long offset, long bytes);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fsync(SafeFileHandle file);

    [LibraryImport("libc")]
    private static partial int sync_file_range(SafeFileHandle file, long offset, long bytes, uint flags);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int access(string path, int mode);
}
