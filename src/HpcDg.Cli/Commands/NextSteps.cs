namespace HpcDg.Cli.Commands;

internal static class NextSteps
{
    /// <summary>What to type once a command has written a case. It can be pasted into a shell.</summary>
    public static string ForCase(string file) => $"""
        Next, read the case and change what you like. Then:
          {Invocation.Of("check", file)}   # its size, time step and memory
          {Invocation.Of("run", file)}     # results in {Path.Combine(RunCommand.DefaultFolder(file), "report.html")}, for a browser
        """;
}
