using System.CommandLine;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Cli.Commands;

internal static class LauncherCommand
{
    public static Command Create(Communicator ranks)
    {
        var count = new Argument<int>("RANKS") { Description = "How many ranks to start." };
        var command = new Command("launcher", "Print the mpiexec and options that start ranks on this machine, a word on each line.") { count };
        command.SetAction(line =>
        {
            if (line.GetValue(count) < 1) throw new InputException($"RANKS must be at least 1, not {line.GetValue(count)}.");
            foreach (string word in ranks.Together(() => ThisMachine.LauncherFor(line.GetValue(count), ThisMachine.FindMpi(MpiFamily.Forced))))
                line.InvocationConfiguration.Output.WriteLine(word);
        });
        return command;
    }
}
