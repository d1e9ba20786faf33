using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Mechanisms;

/// <summary>The files of a mechanism that are open, each included by the one before it.</summary>
internal sealed class KppFiles
{
    public const int MostMegabytes = 32, MostFiles = 1000;

    readonly List<KppScanner> open = [];
    readonly string home;
    int files, characters;

    public KppFiles(string path, SourceLine namedAt)
    {
        home = FolderOf(path);
        Open(path, namedAt);
    }

    /// <summary>The innermost file that has text left, if any has.</summary>
    public KppScanner? Current
    {
        get
        {
            while (open is [.., { Next: null }]) open.RemoveAt(open.Count - 1);
            return open.LastOrDefault();
        }
    }

    /// <summary>KPP looks in the folder that it is run in, which the first file's stands for, and then among its own models.</summary>
    public void Include(string name, SourceLine where)
    {
        List<string> folders = [home, FolderOf(where.File)];
        if (Environment.GetEnvironmentVariable("KPP_HOME") is { Length: > 0 } kpp) folders.Add(Path.Combine(kpp, "models"));
        string? path = folders.Select(folder => Path.Combine(folder, name.Replace('\\', '/'))).FirstOrDefault(File.Exists);
        // The periodic table serves only KPP's check of mass balance.
        if (path is null && Path.GetFileName(name).ToLower() is "atoms" or "atoms.kpp") return;
        if (path is null)
            throw new InputException(where, $"the file {Excerpt.Of(name)} is neither beside the mechanism nor in $KPP_HOME/models.");
        if (open.FindIndex(file => Path.GetFullPath(file.Path) == Path.GetFullPath(path)) is >= 0 and var first)
            throw new InputException(where, $"a file includes itself: {string.Join(" -> ", open[first..].Select(file => file.Path))} -> {path}.");
        Open(path, where);
    }

    void Open(string path, SourceLine where)
    {
        string text = TextFile.Read(path, "mechanism", MostMegabytes, where);
        if (++files > MostFiles || (characters += text.Length) > MostMegabytes << 20)
            throw new InputException(where, $"the mechanism is past the limit of {MostFiles} files, or of {MostMegabytes} MB in all.");
        open.Add(new(path, text));
    }

    static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";
}
