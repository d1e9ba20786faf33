using HpcDg.Cases.Data;
using HpcDg.Formulas;
using HpcDg.Meshes;

namespace HpcDg.Cases.Reading;

/// <summary>Reads [data] and its files, and makes their names known to formulas.</summary>
internal static class DataReader
{
    const int MostEntries = 1000;

    static readonly string[] Kinds = ["series", "grid", "nodes"];

    public static CaseData Read(Table data, FormulaReader formulas, MeshSource mesh, CasePaths paths, DateTime? epoch)
    {
        data.LimitKeys(MostEntries);
        List<DataFile> files = [];
        foreach (string name in data.Keys)
        {
            files.Add(ReadEntry(data.Open(name), formulas, mesh, paths, epoch));
            formulas.Define(name, files[^1].Value);
        }
        return new([.. files]);
    }

    static DataFile ReadEntry(Table entry, FormulaReader formulas, MeshSource mesh, CasePaths paths, DateTime? epoch)
    {
        entry.Close(except: [.. Kinds, "column", "outside", "default", "time_unit", "max_gap"]);
        entry.AllowOneOf(Kinds);
        string kind = Array.Find(Kinds, entry.Keys.Contains) ?? throw entry.Error("needs the key 'series', 'grid' or 'nodes'.");
        foreach (string key in kind == "series" ? [] : (string[])["time_unit", "max_gap"]) entry.Forbid(key, $"with '{kind}'");
        if (kind == "nodes") entry.Forbid("outside", "with 'nodes'. The key 'default' serves those that are not listed");
        if (mesh.File is null) entry.Forbid("nodes", "without mesh.file, whose nodes they are");

        Scope scope = kind == "series" ? Scope.Time : Scope.Position;
        object? outside = entry.Read<object?>("outside", null, setting => setting.Value is "nearest"
            ? setting.Value
            : formulas.Read(setting, scope with { Description = $"{scope.Description}, and such data above it" }));
        double? fill = entry.Read<double?>("default", null, setting => formulas.Names.Number(setting));

        // The other keys, and the file's name, count in the case's identity through the values that they give.
        return entry.Require<DataFile>(kind, setting =>
        {
            var request = new DataRequest(entry.Key, paths.Read(setting), setting.Where, entry["column"]?.Text())
            {
                MayFallShort = outside is not null,
                Outside = (outside as Formula)?.Value,
                Default = fill,
            };
            return kind switch
            {
                "series" => new Series(request, PointFunction.Time, Positive("time_unit"), Positive("max_gap"), epoch),
                "grid" when mesh.Dimension == 1 => new Series(request, "x"),
                "grid" => new GriddedData(request, mesh.Projection),
                _ => new NodalData(request),
            };
        });

        double? Positive(string key) => entry[key] is { } setting ? formulas.Names.Positive(setting) : null;
    }
}
