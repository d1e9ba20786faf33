namespace HpcDg.Tests.Support;

/// <summary>Public data by other people, kept outside the project in the folder that HPCDG_DATA names.</summary>
internal static class ReferenceData
{
    static readonly string? Folder = Environment.GetEnvironmentVariable("HPCDG_DATA");

    public static string? SkipReason => Directory.Exists(Folder) ? null : "HPCDG_DATA does not name the folder of reference data.";

    public static string File(string relative) => Path.Combine(Folder, relative);
}

internal sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = ReferenceData.SkipReason;
}

internal sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = ReferenceData.SkipReason;
}
