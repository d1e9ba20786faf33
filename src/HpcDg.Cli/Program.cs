using HpcDg.Cli;
using HpcDg.Cli.Commands;
using HpcDg.Parallel;

// Until the launcher is known to be the right one, a process is on its own.
Communicator ranks = new SingleRank();
Interruption.Listen(isPatient: args is [RunCommand.Name, ..]);
int status;
try
{
    ranks = Interruption.Join();
    status = CommandLine.Execute(args, ranks);
}
catch (Exception error)
{
    status = Failure.Report(error, ranks);
}
Interruption.Uphold(status);
ranks.Leave();
return status;
