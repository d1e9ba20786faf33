using System.CommandLine;
using HpcDg.Cases;
using HpcDg.Cli.Progress;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Communicator ranks)
    {
        var input = new CaseArguments();
        var command = new Command("check", "Validate a case, and print its size, time step and memory.") { input.File, input.Overrides };
        command.SetAction(line =>
        {
            using var notes = new ProgressLog(line.InvocationConfiguration.Error, TimeProvider.System);
            RunPlan plan = Runner.Check(input.Read(line, ranks), ranks, notes);
            foreach (string text in plan.Describe()) line.InvocationConfiguration.Output.WriteLine(text);
        });
        return command;
    }
}
