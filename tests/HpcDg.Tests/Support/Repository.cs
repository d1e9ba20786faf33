namespace HpcDg.Tests.Support;

/// <summary>Finds the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string File(string relative) => Path.Combine(Root, relative);

    static string FindRoot(DirectoryInfo folder) =>
        Path.Exists(Path.Combine(folder.FullName, "HpcDg.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
