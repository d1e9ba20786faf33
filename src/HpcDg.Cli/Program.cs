using HpcDg.Cli;
using HpcDg.Cli.Commands;
using HpcDg.Parallel;

// Until the launcher is known to be the right one, a process is on its own.
Communicator ranks = new SingleRank();
int status;
try
{
    ranks = Launcher.Join();
    using var interruption = new Interruption(ranks);
    status = CommandLine.Execute(args, ranks);
}
catch (Exception error)
{
    status = Failure.Report(error, ranks);
}
ranks.Leave();
return status;
