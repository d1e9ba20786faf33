using HpcDg.Messages;
using Microsoft.Win32.SafeHandles;

namespace HpcDg.Output;

/// <summary>
/// Keeps a second run out of a folder. .NET takes <see cref="FileShare.None"/> as an advisory lock, which dies with the process, and
/// carries on where the file system has no locks. The file stays, because removing it would let two runs lock two files.
/// </summary>
internal sealed class FolderLock(string folder) : IDisposable
{
    const int WouldBlock = 11, AlreadyExists = 17;

    readonly string path = Path.Combine(folder, ".hpcdg-lock");
    SafeFileHandle? held;

    /// <summary>Locks a folder that has seen a run, and leaves any other untouched.</summary>
    public void TakeIfPresent()
    {
        if (File.Exists(path)) Take(FileMode.Open);
    }

    /// <summary>Locks any folder. A lock file that has appeared since the folder was judged is a quicker run's.</summary>
    public void Take()
    {
        if (held is null) Take(FileMode.CreateNew);
    }

    public void Dispose() => held?.Dispose();

    void Take(FileMode mode)
    {
        try
        {
            held = File.OpenHandle(path, mode, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult is WouldBlock or AlreadyExists)
        {
            throw new InputException(
                new SourceLine(folder), "the folder is in use by another run. Wait for it to end, or choose another --out.");
        }
    }
}
