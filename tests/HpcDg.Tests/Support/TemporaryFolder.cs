namespace HpcDg.Tests.Support;

internal sealed class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("hpcdg-").FullName;

    public string File(string relative) => Path.Combine(Root, relative);

    /// <summary>Writes a file and returns its path.</summary>
    public string Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(File(relative)));
        System.IO.File.WriteAllText(File(relative), text);
        return File(relative);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
