using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Parallel;
using Microsoft.Win32.SafeHandles;

namespace HpcDg.Output;

/// <summary>Writing that survives a kill or a power cut: a file appears under its name only when it is whole.</summary>
internal static partial class Disk
{
    public const string PartialSuffix = ".partial";

    public static string Partial(string path) => path + PartialSuffix;

    public static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>ENOSPC or EDQUOT.</summary>
    public static bool IsFull(Exception error) => error.HResult is 28 or 122;

    /// <summary>What the system said, without the path that .NET adds.</summary>
    public static string Cause(Exception error) =>
        (error.InnerException ?? error).HResult is > 0 and var code ? Marshal.GetPInvokeErrorMessage(code) : error.Message.TrimEnd('.');

    /// <summary>Collective. A fault of the disk on any rank fails the run on all.</summary>
    public static void WriteOnAll(Communicator ranks, string path, Action write) => ranks.Together(() =>
    {
        try
        {
            write();
        }
        catch (Exception error) when (IsFault(error))
        {
            throw new RunFailedException(
                $"Cannot write {path}: {Cause(error)}. Earlier results are whole; put this right, then continue with --restart latest.");
        }
    });

    public static void WriteOnRoot(Communicator ranks, string path, Action write) => WriteOnAll(ranks, path, ranks.IsRoot ? write : () => { });

    /// <summary>Replaces a file in one step. It is on disk on return, unless <paramref name="sync"/> is off.</summary>
    public static void Replace(string path, Action<StreamWriter> write, bool sync = true)
    {
        try
        {
            using (var text = new StreamWriter(Partial(path))) write(text);
            if (sync) Sync(Partial(path));
        }
        catch (Exception error) when (IsFault(error) && File.Exists(Partial(path)))
        {
            File.Delete(Partial(path));
            throw;
        }
        Publish(path);
        if (sync) SyncFolder(Path.GetDirectoryName(path)!);
    }

    public static void Publish(string path) => File.Move(Partial(path), path, overwrite: true);

    /// <summary>Makes an empty file with room for some bytes, where the file system can promise room.</summary>
    public static void Reserve(string path, long bytes)
    {
        const int NoSpace = 28;
        try
        {
            File.OpenHandle(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, preallocationSize: bytes).Dispose();
        }
        catch (IOException error) when (error is not DirectoryNotFoundException && error.HResult < 0 && bytes > 0)
        {
            throw new IOException(error.Message, NoSpace); // .NET gives this failure no error number
        }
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
        if (!file.IsInvalid && fsync(file) != 0 && Marshal.GetLastPInvokeError() is var code and not (22 or 95)) // EINVAL, ENOTSUP
            throw new IOException(Marshal.GetPInvokeErrorMessage(code), code);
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

    // .NET opens no folder, and would take a lock on a file that a viewer may hold.
    static SafeFileHandle OpenToSync(string path)
    {
        const int ReadOnlyCloseOnExec = 0x80000;
        return new(open(path, ReadOnlyCloseOnExec), ownsHandle: true);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fsync(SafeFileHandle file);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int access(string path, int mode);
}
