using System.Diagnostics;
using System.Runtime.InteropServices;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Starts this program on some ranks of this machine, and waits for it.</summary>
internal static class LocalStart
{
    /// <summary>Returns why it failed, or null.</summary>
    public static string? Run(int ranks, IEnumerable<string> arguments)
    {
        try
        {
            return Await([.. ThisMachine.CommandFor(ranks), .. arguments]);
        }
        catch (Exception error) when (error is InputException or System.ComponentModel.Win32Exception)
        {
            return error.Message;
        }
    }

    static string? Await(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process process = Process.Start(start)!;

        // Ctrl-C reaches the ranks by itself. The process is not disposed of, because this may run just as it ends.
        using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();
        process.BeginOutputReadLine();
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        string? first = errors.Split('\n', StringSplitOptions.TrimEntries).FirstOrDefault(line => line.Any(char.IsLetter));
        return process.ExitCode == 0 ? null : $"Its ranks ended with status {process.ExitCode}. {first}".TrimEnd();
    }
}
