using HpcDg.Messages;

namespace HpcDg.Parallel.Libraries;

/// <summary>Finds a library: where its variable says and nowhere else, or else in the site's folders and then the system's.</summary>
/// <param name="What">The library, as a message names it.</param>
/// <param name="Variable">Holds a file, a folder or the prefix of an installation.</param>
/// <param name="Names">The names of its file, best first. One with a star is looked for only in folders that are named.</param>
/// <param name="Package">Debian's package, if that would do.</param>
internal sealed record LibrarySearch(string What, string Variable, string[] Names, string? Package)
{
    /// <summary>Looked into before any other folder of the site.</summary>
    public string[] Beside { get; init; } = [];

    /// <summary>The first that loads and meets no objection. If there is none, the first objection is the likeliest cause.</summary>
    public SharedLibrary Find(Func<SharedLibrary, string?> objectionTo)
    {
        string? given = Site.Variable(Variable), first = null;
        foreach (string file in Candidates(given))
        {
            if (SharedLibrary.Open(file, out string fault) is { } library)
            {
                if (objectionTo(library) is not { } objection) return library;
                first ??= $"Cannot use {library.File}: {objection}.";
            }
            else if (!fault.StartsWith($"{file}: cannot open shared object file: No such", StringComparison.Ordinal))
            {
                first ??= $"Cannot load {file}: {fault.Replace($"{file}: ", "")}.";
            }
        }
        string install = Package is null ? "Load" : $"Install {Package} (Debian's name), load";
        throw new InputException(given is null
            ? $"{first ?? $"Cannot find {What}."} {install} your site's module, or point {Variable} to {(first is null ? "it" : What)}."
            : $"{first ?? $"Cannot find {What} at {given}."} Point {Variable} to {What}, or unset it.");
    }

    IEnumerable<string> Candidates(string? given) => given switch
    {
        null => Beside.Concat(Site.LibraryFolders()).SelectMany(FilesIn).Concat(Names.Where(name => !name.Contains('*'))),
        _ when Directory.Exists(given) => Site.LibraryFoldersUnder(given).Prepend(given).SelectMany(FilesIn),
        _ => [File.Exists(given) ? Path.GetFullPath(given) : given],
    };

    IEnumerable<string> FilesIn(string folder) => !Directory.Exists(folder) ? [] : Names.SelectMany(name => name.Contains('*')
        ? Directory.GetFiles(Path.GetFullPath(folder), name, new EnumerationOptions()).OrderDescending(StringComparer.Ordinal)
        : new[] { Path.GetFullPath(Path.Combine(folder, name)) }.Where(File.Exists));
}
