namespace HpcDg.Parallel.Libraries;

/// <summary>Where this machine keeps software that its system does not know of: modules, and environments such as conda's.</summary>
internal static class Site
{
    /// <summary>The programs that are the parents of ranks.</summary>
    static readonly string[] RankStarters = ["hydra_pmi_proxy", "orterun", "orted", "prte", "prted"];

    /// <summary>Null if it is unset or empty.</summary>
    public static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public static string[] Folders(string variable) => Variable(variable)?.Split(':', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Those of the loaded modules, then those of the launcher that started this process, or else of the first on the path.</summary>
    public static IEnumerable<string> LibraryFolders()
    {
        foreach (string folder in Folders("LD_LIBRARY_PATH").Concat(Folders("CRAY_LD_LIBRARY_PATH"))) yield return folder;
        string? programs = FolderOfStarter() ?? Folders("PATH").FirstOrDefault(folder => File.Exists(Path.Combine(folder, "mpiexec")));
        if (programs is null) yield break;
        foreach (string folder in LibraryFoldersUnder(Path.Combine(programs, ".."))) yield return folder;
    }

    /// <summary>The last is Intel MPI's.</summary>
    public static string[] LibraryFoldersUnder(string prefix) => [$"{prefix}/lib", $"{prefix}/lib64", $"{prefix}/lib/release"];

    /// <summary>Looks past scripts and profilers that stand between a launcher and its rank.</summary>
    static string? FolderOfStarter()
    {
        try
        {
            for (string process = ParentOf("self"); process != "0"; process = ParentOf(process))
            {
                string? program = new FileInfo($"/proc/{process}/exe").LinkTarget;
                if (RankStarters.Contains(Path.GetFileName(program))) return Path.GetDirectoryName(program);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It has ended, or is another user's.
        }
        return null;
    }

    /// <summary>The line reads "number (name) state parent ...", and the name may hold anything.</summary>
    static string ParentOf(string process) => File.ReadAllText($"/proc/{process}/stat").Split(')')[^1].Split(' ')[2];
}
