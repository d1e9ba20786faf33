namespace HpcDg.Cases.Data;

/// <summary>The headings that x and y go by. A table may have both kinds, and the mesh's own is then taken.</summary>
internal static class Coordinates
{
    public static readonly string[] Longitude = ["longitude", "long", "lng", "lon"];

    static readonly string[] Latitude = ["latitude", "lat"], X = ["x", "easting", "east"], Y = ["y", "northing", "north"];

    public static string[][] Names(bool inDegrees) => inDegrees
        ? [[.. Longitude, .. X, "lon"], [.. Latitude, .. Y, "lat"]]
        : [[.. X, .. Longitude, "x"], [.. Y, .. Latitude, "y"]];
}
