namespace HpcDg.Tests.Support;

/// <summary>The files in cases/.</summary>
internal static class Examples
{
    public static string File(string name) => Repository.File($"cases/{name}.toml");

    /// <summary>Runs one in this process, without writing fields.</summary>
    public static Results Run(string name, params string[] overrides)
    {
        using var folder = new TemporaryFolder();
        return Solver.Run(File(name), new(folder.Root, null, false), ["output.formats=[]", .. overrides]);
    }
}
