using HpcDg.Cases.Data;
using HpcDg.Meshes;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Output.Checkpoints;

namespace HpcDg.Cases.Reading;

/// <summary>Reads [output] and [checkpoint].</summary>
internal static class OutputReader
{
    public const int MostFiles = 1_000_000;
    public const int MostStationRows = 10_000_000;
    public const int MostStations = 10_000;

    public static OutputSettings Read(Table output, FormulaReader formulas, TimeSettings time, MeshSource mesh, CasePaths paths)
    {
        Names names = formulas.Names;
        double? every = output.Read("every", null, setting => ReadInterval(setting, MostFiles, names, time));
        double? stationEvery = output.Read("station_every", every, setting => ReadInterval(setting, MostStationRows, names, time));
        FieldFormat[] formats = output.Read("formats", Enum.GetValues<FieldFormat>(), setting =>
            [.. setting.List("a list: [\"vtkhdf\", \"ugrid\"], or [] for no fields").Select(format => format.Choice<FieldFormat>())]);
        Table? stations = output["stations"]?.Value is string ? null : output.Open("stations");
        Station[] listed = stations is null ? output.Require("stations", setting => StationFile.Read(paths.Read(setting), setting.Where, mesh)) : [];
        AnalysisSettings? analysis = AnalysisReader.Read(output, formulas, time);
        output.Close(except: ReportReader.Keys);

        stations?.LimitKeys(MostStations);
        Station[] points = stations is null ? listed : [.. stations.Keys.Select(name => ReadStation(name, stations[name]!, names, mesh))];
        return new(every, stationEvery, formats, points, analysis);
    }

    public static CheckpointSettings ReadCheckpoint(Table checkpoint, Names names, TimeSettings time)
    {
        double? every = checkpoint.Read("every", null, setting => ReadInterval(setting, MostFiles, names, time));
        double? wallLimit = checkpoint.Read<double?>("wall_limit", null, setting => names.Positive(setting));
        int keep = checkpoint.Read("keep", CheckpointSeries.DefaultKeep, setting => names.Whole(setting, 1, MostFiles));
        checkpoint.Close();
        return new(every, wallLimit, keep);
    }

    static double? ReadInterval(Setting setting, int mostTimes, Names names, TimeSettings time)
    {
        double interval = names.Positive(setting), times = Math.Round((time.End - time.Start) / interval);
        if (times > mostTimes) throw setting.Error($"makes {times} output times, past the limit of {mostTimes}. Raise it.");
        TimeReader.CheckResolution(setting, interval, time);
        return interval;
    }

    static Station ReadStation(string name, Setting setting, Names names, MeshSource mesh)
    {
        if (name.Length == 0 || name.Any(char.IsControl))
            throw setting.Error("needs a name that is not empty and has no control characters.");
        double[] point = MeshTableReader.Point(setting, names, mesh);
        return new(name, point[0], point[1], setting.Where) { Z = point[2] };
    }
}
