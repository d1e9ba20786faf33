using System.CommandLine;
using HpcDg.Cases;
using HpcDg.Cli.Progress;
using HpcDg.Cli.Reports;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class RunCommand
{
    public const string Name = "run";

    public static string DefaultFolder(string caseFile) => Path.Combine("out", Path.GetFileNameWithoutExtension(caseFile));

    public static Command Create(Communicator ranks)
    {
        var input = new CaseArguments();
        Option<string?> folder = PathArguments.Optional("--out", "DIR", "The folder for results. Default: out/<name of the case file>.");
        Option<string?> restart = PathArguments.Optional(
            "--restart", "latest|FILE", "Go on from a checkpoint. 'latest' takes the newest in DIR, or starts afresh if there is none.");
        Option<bool> overwrite = Flag.Named("--overwrite", "Replace another case's results or an unfinished run in DIR.");

        var command = new Command(Name, "Run a case.") { input.File, folder, input.Overrides, restart, overwrite };
        command.SetAction(line =>
        {
            string into = line.GetValue(folder) ?? DefaultFolder(line.GetRequiredValue(input.File));
            var reporter = new Reporter(into);
            var request = new RunRequest(into, line.GetValue(restart), line.GetValue(overwrite))
            {
                Stop = Interruption.Stop,
                Launched = Interruption.Launched,
                Reporter = reporter.Conclude,
            };
            RunSummary summary;
            using (IProgressDisplay progress = IProgressDisplay.On(line.InvocationConfiguration.Error))
                summary = Runner.Run(input.Read(line, ranks), request, ranks, progress);
            foreach (string text in summary.Describe().Concat(reporter.Results)) line.InvocationConfiguration.Output.WriteLine(text);
            reporter.Warnings.ForEach(line.InvocationConfiguration.Error.WriteLine);
            foreach (string text in summary.Warnings) line.InvocationConfiguration.Error.WriteLine($"Warning: {text}");
            return summary.IsStopped ? ExitStatus.Stopped : 0;
        });
        return command;
    }
}
