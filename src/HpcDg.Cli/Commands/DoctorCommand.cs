using System.CommandLine;
using HpcDg.Cli.Doctor;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create(Communicator ranks)
    {
        Option<string?> folder =
            PathArguments.Optional("--in", "DIR", "Where to try writing. Default: this folder if it is writable, or else the temporary one.");
        var command = new Command("doctor", "Print which MPI, HDF5 and METIS were found, and try them.") { folder };
        command.SetAction(line =>
        {
            string here = Trials.IsWritable(".") ? Environment.CurrentDirectory : Path.GetTempPath();
            new Checkup(ranks, line.InvocationConfiguration.Output).Run(ranks.BroadcastText(line.GetValue(folder) ?? here));
        });
        return command;
    }
}
