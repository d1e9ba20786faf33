using System.CommandLine;
using HpcDg.Cases.Adcirc;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class ImportAdcircCommand
{
    public static Command Create(Communicator ranks)
    {
        Argument<string> folder = PathArguments.Required("DIR", "The folder that holds fort.14 and fort.15.");
        Option<string?> file = PathArguments.Optional("--out", "CASE", "The case file to write. Its tables go beside it.");
        file.Required = true;
        Option<bool> overwrite = Flag.Named("--overwrite", "Replace the case and its tables if they exist.");
        var command = new Command("adcirc", "Turn an ADCIRC run into a case, and list what could not be carried over.") { folder, file, overwrite };
        command.SetAction(line =>
        {
            AdcircImport? import = ranks.Together(() =>
                ranks.IsRoot ? AdcircImport.Run(line.GetRequiredValue(folder), line.GetRequiredValue(file)!, line.GetValue(overwrite)) : null);
            if (import is null) return;
            TextWriter output = line.InvocationConfiguration.Output;
            foreach (string written in import.Files) output.WriteLine($"Wrote {written}");
            output.WriteLine(import.Omitted.Count > 0 ? "Not carried over:" : "Everything was carried over, but for ADCIRC's numerics and file formats.");
            foreach (string sentence in import.Omitted) output.WriteLine($"  {sentence}");
            output.WriteLine(NextSteps.ForCase(import.Files[^1]));
        });
        return command;
    }
}
