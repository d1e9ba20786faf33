namespace HpcDg.Meshes;

/// <summary>How messages about a mesh write names and places.</summary>
internal static class Wording
{
    const int LongestList = 6;

    public static string Names(IEnumerable<string> names)
    {
        string[] quoted = [.. names.Distinct().Select(name => $"'{name}'")];
        return quoted.Length > LongestList
            ? $"{string.Join(", ", quoted[..LongestList])} and {quoted.Length - LongestList} more"
            : string.Join(", ", quoted);
    }

    /// <summary>A point of the plane in the user's own coordinates: degrees, if there is a projection.</summary>
    public static string Place(double x, double y, Projection? projection) =>
        projection?.ToDegrees(x, y) is var (lon, lat) ? $"({lon:F4}, {lat:F4})" : $"({x:G7}, {y:G7})";
}
