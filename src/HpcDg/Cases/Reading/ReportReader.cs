using HpcDg.Cases.Reading.Toml;
using HpcDg.Messages;
using HpcDg.Meshes;
using HpcDg.Output;
using HpcDg.Output.Previews;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>Reads the keys of [output] that serve the report. They name stations and fields, so they come last.</summary>
internal static class ReportReader
{
    public static readonly string[] Keys = ["report", "units", "observations"];

    const int LongestUnit = 40;

    public static ReportSettings Read(Table output, Case settings, CasePaths paths)
    {
        RunOutline outline = Outline(settings);
        outline = outline with { Units = ReadUnits(output.Open("units"), outline) };
        return new(output.Read("report", true, setting => setting.Flag()), outline,
            output.Read<Observations?>("observations", null, setting => ReadObservations(setting, outline, paths)));
    }

    static RunOutline Outline(Case settings)
    {
        (TimeSettings time, MeshSource mesh) = (settings.Time, settings.Mesh.Source);
        string[] fields = [.. settings.Water is null ? [] : (string[])["eta", "u", "v"], .. settings.Transport?.Species.Select(species => species.Label) ?? []];
        return new(settings.Title, settings.Mesh.Box is null ? mesh.Dimension : 0, time.Start, time.End, time.Epoch, fields)
        {
            Method = Setting.WordFor(settings.Space.Method),
            Case = settings.Text,
            HasWater = settings.Water is not null,
            IsGeographic = mesh.Projection is not null,
            FieldTimes = time.IsSteady ? 1 : 1 + (settings.Output.Every is { } every ? (long)Math.Ceiling((time.End - time.Start) / every - 1e-6) : 1),
            Stations = [.. settings.Output.Stations.Select(station => Place(station, mesh.Projection))],
        };
    }

    static StationPlace Place(Station station, Projection? projection)
    {
        (double x, double y) = projection?.ToDegrees(station.X, station.Y) ?? (station.X, station.Y);
        return new(station.Name, station.Place with { X = x, Y = y });
    }

    static Dictionary<string, string> ReadUnits(Table units, RunOutline run)
    {
        string[] free = run.HasWater ? run.Fields[3..] : ["x", "t", .. run.Fields];
        foreach (string name in units.Keys.Except(free))
        {
            throw units[name]!.Error(name is "x" or "t" or "eta" or "u" or "v" && run.HasWater
                ? "cannot be given with [water], whose units are SI."
                : $"names no species. {Spelling.Suggest(name, free)}");
        }
        return units.Keys.ToDictionary(name => name, name => units[name]!.Text() is { Length: <= LongestUnit } unit && !unit.Any(char.IsControl)
            ? unit
            : throw units[name]!.Expected($"a unit of at most {LongestUnit} characters"));
    }

    static Observations? ReadObservations(Setting setting, RunOutline run, CasePaths paths)
    {
        var reader = new ObservationReader([.. from station in run.Stations from field in run.Fields select new Gauge(station.Name, field)], run);
        if (setting.Value is not TomlEntries)
        {
            reader.Read(paths.Read(setting), setting.Where);
            return reader.Result;
        }
        Table files = setting.Table();
        string[] stations = [.. run.Stations.Select(station => station.Name)];
        foreach (string name in files.Keys)
        {
            if (!stations.Contains(name))
                throw new InputException(files[name]!.Where, $"there is no station {Excerpt.Of(name)}. {Spelling.Suggest(name, stations)}");
            reader.Read(paths.Read(files[name]!), files[name]!.Where, name);
        }
        return files.Keys.Count > 0 ? reader.Result : null;
    }
}
