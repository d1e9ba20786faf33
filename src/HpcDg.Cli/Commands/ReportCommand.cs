using System.CommandLine;
using HpcDg.Cli.Reports;
using HpcDg.Cli.Reports.Figures;
using HpcDg.Cli.Reports.Page;
using HpcDg.Cli.Studies;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Previews;
using HpcDg.Parallel;
using HpcDg.Text;

namespace HpcDg.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Communicator ranks)
    {
        Argument<string> folder = PathArguments.Required("DIR", "The results of a run, which need not have finished.");
        Option<string?> observations = PathArguments.Optional("--observations", "FILE", "A table to compare the stations with, in place of any earlier one.");
        Option<bool> png = Flag.Named("--png", "Also write figures for papers, into DIR/figures.");
        var at = new Option<string?>("--at") { HelpName = "TIME", Description = "The time or date of the maps among those figures. Default: the last." };

        var command = new Command("report", "Write report.html for a run.") { folder, observations, png, at };
        command.SetAction(line => ranks.Together(() =>
        {
            if (!ranks.IsRoot) return;
            (var files, TextWriter output) = (new ReportFiles(line.GetRequiredValue(folder)), line.InvocationConfiguration.Output);
            RunOutline run = Report.Describe(files);
            double? time = line.GetValue(at) is { } text ? Time(text, run, line.GetValue(png)) : null;
            if (line.GetValue(png)) Figure.RequireFont();
            Observations? given = line.GetValue(observations) is { } path ? Read(path, files, run) : null;
            foreach (string note in given?.Notes ?? []) line.InvocationConfiguration.Error.WriteLine(note);
            try
            {
                given?.Keep(files);
                Write(new Report(files), line.GetValue(png), time, output);
            }
            catch (Exception error) when (Disk.IsFault(error))
            {
                throw new RunFailedException($"Cannot write the report in {files.Results}: {Disk.Cause(error)}.");
            }
        }));
        return command;
    }

    static double Time(string text, RunOutline run, bool hasFigures) =>
        !hasFigures ? throw new InputException("--at chooses the time of the figures, and needs --png.")
        : Timestamp.Resembles(text) ? Timestamp.Seconds(text, run.Epoch, new("--at"))
        : double.TryParse(text, out double time) && double.IsFinite(time) ? time
        : throw new InputException($"--at takes a time or a date, not {Excerpt.Of(text)}.");

    static Observations Read(string path, ReportFiles files, RunOutline run)
    {
        using var stations = new ResultTable(files.Stations);
        var reader = new ObservationReader(stations.Columns, run);
        reader.Read(path);
        return reader.Result;
    }

    static void Write(Report report, bool hasFigures, double? time, TextWriter output)
    {
        report.WriteComparisons();
        Document.Write(report);
        foreach (string text in Reporter.Describe(report)) output.WriteLine(text);
        output.WriteLine($"Report: {report.Files.Page}");
        if (!hasFigures) return;
        var figures = new FigureFolder(report);
        figures.Write(time);
        output.WriteLine($"Figures: {figures.Count:N0} in {figures.Folder}");
    }
}
