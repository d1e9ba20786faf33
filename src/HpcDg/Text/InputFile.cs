using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>A file that the user has named, and the words for whatever keeps it from being read.</summary>
/// <param name="Kind">What the file should be, such as "case file".</param>
/// <param name="NamedAt">Where the user named the file, unless on the command line.</param>
internal sealed record InputFile(string Path, string Kind, SourceLine? NamedAt)
{
    public FileStream Open()
    {
        if (Path.Length == 0) throw new InputException($"The name of the {Kind} is empty.");
        if (Directory.Exists(Path)) throw Refusal("is a folder.");
        return Guarded(() => new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
    }

    public T Guarded<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" or "fileName" })
        {
            throw Refusal(error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? "does not exist."
                : $"cannot be read: {error.Message}");
        }
    }

    /// <param name="cause">The rest of a sentence that starts with the file.</param>
    public InputException Refusal(string cause) => NamedAt is { } where
        ? new(where, $"the {Kind} '{Path}' {cause}")
        : new(new SourceLine(Path), $"the {Kind} {cause}");
}
