using HpcDg.Cases;
using HpcDg.Cli.Reports.Page;
using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports;

/// <summary>Writes the report at the end of a run, and holds what there is to say of it until the run has had its own say.</summary>
internal sealed class Reporter(string folder)
{
    const int MostLines = 20;

    public List<string> Results { get; } = [];

    public List<string> Warnings { get; } = [];

    public static IEnumerable<string> Describe(Report report) => report.Comparisons.Length <= MostLines
        ? report.Comparisons.Select(comparison => comparison.Describe())
        : [$"RMS error and bias of {report.Comparisons.Length:N0} series: {report.Files.Comparison}"];

    /// <summary>Whatever goes wrong here, the results of the run stand.</summary>
    /// <param name="fault">What has kept the run from recording all that a report needs.</param>
    public void Conclude(ReportSettings settings, string? fault)
    {
        var files = new ReportFiles(folder);
        if (fault is not null) Warnings.Add(fault);
        if (!settings.WritesPage && !File.Exists(files.Observations)) return;
        try
        {
            var report = new Report(files);
            if (fault is not null) report.Notes.Add(fault);
            report.WriteComparisons();
            Results.AddRange(Describe(report));
            if (!settings.WritesPage) return;
            Document.Write(report);
            Results.Add($"Report: {files.Page}");
        }
        catch (Exception error)
        {
            Warnings.Add($"The results are whole, but there is no report. {Failure.Describe(error)} Try again with: {Invocation.Of("report", folder)}");
        }
    }
}
