using System.Diagnostics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cli;

/// <summary>A home with a copy of the scripts in it, and stand-ins for the programs that they call.</summary>
public abstract class ScriptTest : IDisposable
{
    private protected ScriptTest()
    {
        Directory.CreateDirectory(Home.File("the project/scripts"));
        Directory.CreateDirectory(Home.File("my work"));
        foreach (string script in new[] { "scripts/hpcdg", "scripts/install", "scripts/common.sh" })
            File.Copy(Repository.File(script), Home.File($"the project/{script}"));
    }

    private protected TemporaryFolder Home { get; } = new();

    public void Dispose()
    {
        Home.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected void StandIn(string name, string body) => Command.Run("chmod", "+x", Home.Write($"bin/{name}", $"#!/bin/bash\n{body}\n")).Expect(0);

    private protected Outcome Shell(string line) => Command.Run(new ProcessStartInfo("bash", ["-c", $"PATH=$HOME/bin:$PATH; {line}"])
    {
        WorkingDirectory = Home.File("my work"),
        Environment = { ["HOME"] = Home.Root, ["HPCDG_MPI"] = "" },
    });
}
