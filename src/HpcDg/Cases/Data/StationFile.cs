using HpcDg.Cases.Reading;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Reads a table with a row for each station: its name, and its place in the mesh's own coordinates.</summary>
internal static class StationFile
{
    const int MostMegabytes = 16;
    const int Name = 0, X = 1, Y = 2, Z = 3;

    static readonly string[] Names = ["name", "station name", "gauge name", "site name", "station", "gauge", "gage", "site", "label", "id", "name"];

    public static Station[] Read(string path, SourceLine namedAt, MeshSource mesh)
    {
        using var file = new TextFile(path, "table of stations", MostMegabytes, namedAt);
        string[][] columns = [Names, .. Coordinates.Names(inDegrees: mesh.Projection is not null), ["z"]];
        var table = new TextTable(file, columns[..(1 + mesh.Dimension)], needsHeader: true);
        if (mesh.Projection is null && Heading.Find([table.Layout.Headings[table.Layout.Places[X]]], Coordinates.Longitude) is not [])
            throw new InputException(table.Where, "the stations are in degrees, but the case has no mesh.projection. Add it, or give columns x and y.");

        OrderedDictionary<string, Station> stations = [];
        while (table.Next())
        {
            string name = table.Text(Name);
            if (name.Any(char.IsControl)) throw table.Error(Name, "on one line, and without control characters");
            if (stations.Count == OutputReader.MostStations) throw new InputException(table.Where, $"the limit is {stations.Count:N0} stations.");
            (double x, double y) = mesh.Projection?.ToPlane(Degrees(X, 360), Degrees(Y, 90)) ?? (table.Number(X), mesh.Dimension > 1 ? table.Number(Y) : 0);
            if (!stations.TryAdd(name, new(name, x, y, table.Where) { Z = mesh.Dimension > 2 ? table.Number(Z) : 0 }))
                throw new InputException(table.Where, $"the station {Excerpt.Of(name)} is already on line {stations[name].Where.Line}. Rename one.");
        }
        return stations.Count > 0 ? [.. stations.Values] : throw new InputException(table.Where, "the table of stations has no rows below its header.");

        double Degrees(int key, int most) =>
            table.Number(key) is var angle && Math.Abs(angle) <= most ? angle : throw table.Error(key, $"from -{most} to {most} degrees, with mesh.projection");
    }
}
