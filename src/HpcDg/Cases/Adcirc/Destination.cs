using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Output;

namespace HpcDg.Cases.Adcirc;

/// <summary>Where an imported case goes, with the files that it needs beside it.</summary>
/// <param name="source">The folder of ADCIRC's files, which are never replaced.</param>
internal sealed partial class Destination(string caseFile, string source, bool overwrite)
{
    readonly string folder = Path.GetDirectoryName(caseFile) ?? "";
    (string From, string To)? copy;

    /// <summary>The case's name, in letters that a path in a case takes as they stand.</summary>
    public string Stem { get; } = Special().Replace(Path.GetFileNameWithoutExtension(caseFile), "_");

    /// <summary>The path by which the case finds the mesh: a relative one if it can, so that the two may move together.</summary>
    public string Refer(string mesh)
    {
        string home = Path.GetDirectoryName(Path.GetFullPath(caseFile)) ?? "/", whole = Path.GetFullPath(mesh), relative = Path.GetRelativePath(home, whole);
        DirectoryInfo[] climbed = [.. Ancestors(new(home)).Take(relative.Split('/').Count(part => part == "..") + 1)];

        // From a linked folder, '..' leads to two places.
        string path = climbed[^1].Parent is null || climbed[..^1].Any(step => step.LinkTarget is not null) ? whole : relative;
        if (!Special().IsMatch(path)) return path;
        copy = (mesh, Path.Combine(folder, $"{Stem}.14"));
        return $"{Stem}.14";
    }

    /// <summary>Returns the paths of all the files, the case last.</summary>
    public string[] Write(IEnumerable<string> lines, IReadOnlyDictionary<string, IEnumerable<string>> beside)
    {
        (string Path, IEnumerable<string> Lines)[] texts = [.. beside.Select(file => (Path.Combine(folder, file.Key), file.Value)), (caseFile, lines)];
        string[] paths = [.. copy is { } mesh ? [mesh.To] : (string[])[], .. texts.Select(text => text.Path)];
        foreach (string path in paths.Reverse()) RequireFree(path);
        try
        {
            if (folder != "") Directory.CreateDirectory(folder);
            if (copy is var (from, to)) File.Copy(from, to, overwrite);
            foreach ((string path, IEnumerable<string> content) in texts) Disk.Replace(path, file => file.WriteLine(string.Join('\n', content)));
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new InputException(new(caseFile), $"the case cannot be written: {error.Message.TrimEnd('.')}. Choose another --out.");
        }
        return paths;
    }

    void RequireFree(string path)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException(new(path), "this is a folder. Give --out the name of a file, such as bay.toml.");
        if (!Path.Exists(path)) return;
        if (AdcircName().IsMatch(Path.GetFileName(path)))
            throw new InputException(new(path), $"this is one of ADCIRC's own files. Choose another --out, such as {Path.Combine(source, "case.toml")}.");
        if (!overwrite) throw new InputException(new(path), "the file exists. Choose another --out, or give --overwrite to replace it.");
    }

    static IEnumerable<DirectoryInfo> Ancestors(DirectoryInfo? folder)
    {
        for (; folder is not null; folder = folder.Parent) yield return folder;
    }

    /// <summary>In a case, '$' starts the name of an environment variable.</summary>
    [GeneratedRegex(@"[$\p{Cc}]")]
    private static partial Regex Special();

    [GeneratedRegex(@"^(fort\.\d+|\w+_stat\.151)$")]
    private static partial Regex AdcircName();
}
