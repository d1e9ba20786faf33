using System.Text.Json;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports;

/// <summary>All that a folder of results has to tell, but for its frames, which are read one at a time.</summary>
internal sealed class Report
{
    public Report(ReportFiles files)
    {
        (Files, Summary, Frames) = (files, Parse(files.Summary), files.Frames());
        Run = Describe(files);
        (Stations, Comparisons) = Curves.OfStations(files, Notes);
        History = Curves.OfHistory(files);
        if (Frames.Count == 0 && Run.Dimension > 0 && (Summary is not null || Run.Method == ""))
            Notes.Add("There are no maps, because the folder report/ has no samples of the fields. 'run --restart latest' samples the last state.");
    }

    public ReportFiles Files { get; }

    public RunOutline Run { get; }

    /// <summary>Null while the run goes on, and after a kill.</summary>
    public JsonDocument? Summary { get; }

    public List<FrameName> Frames { get; }

    public List<Curve> Stations { get; }

    public Comparison[] Comparisons { get; }

    public List<Curve> History { get; }

    /// <summary>What has been thinned or left out.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Without an outline that can be read, the stations' table tells what it can.</summary>
    public static RunOutline Describe(ReportFiles files)
    {
        try
        {
            using JsonDocument? outline = Parse(files.Outline);
            if (outline is not null) return RunOutline.Read(outline.RootElement);
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException or FormatException or IndexOutOfRangeException)
        {
            // It has been edited.
        }
        if (!File.Exists(files.Stations))
            throw new InputException(new SourceLine(files.Results), "there are no results of a run here. Give the folder that --out named.");
        using var table = new ResultTable(files.Stations);
        string[] fields = [.. table.Columns.Select(gauge => gauge.Field).Distinct()];
        string title = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(files.Results)));
        return new(title, table.Columns is [{ Station: "box" }, ..] ? 0 : 2, double.MinValue, double.MaxValue, null, fields)
        {
            HasWater = fields is ["eta", "u", "v", ..],
        };
    }

    /// <summary>Writes the table for scripts, if there are observations.</summary>
    public void WriteComparisons()
    {
        if (Comparisons.Length == 0) return;
        string rows = string.Concat(Comparisons.Select(row => $"{row.Csv}\n"));
        Disk.Replace(Files.Comparison, text => text.Write($"{Comparison.Header}\n{rows}"), sync: false);
    }

    static JsonDocument? Parse(string path)
    {
        try
        {
            return File.Exists(path) && JsonDocument.Parse(File.ReadAllBytes(path)) is { RootElement.ValueKind: JsonValueKind.Object } json ? json : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
