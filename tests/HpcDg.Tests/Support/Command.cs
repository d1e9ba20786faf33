using System.Diagnostics;

namespace HpcDg.Tests.Support;

internal sealed record Outcome(int Exit, string Output, string Errors)
{
    /// <summary>Fails the test, with all that the command printed, unless it ended with the given status.</summary>
    public Outcome Expect(int exit)
    {
        Assert.True(Exit == exit, $"Exit status {Exit}, not {exit}.\n{Output}\n{Errors}");
        return this;
    }
}

/// <summary>Runs other programs as a user would.</summary>
internal static class Command
{
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    public static Outcome Run(string program, params IEnumerable<string> arguments) => Run(new ProcessStartInfo(program, arguments));

    public static Outcome Run(ProcessStartInfo start)
    {
        using Process process = Start(start);
        return Finish(process);
    }

    public static Process Start(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        var process = Process.Start(start);
        process.StandardInput.Close();
        return process;
    }

    public static Outcome Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} {string.Join(' ', process.StartInfo.ArgumentList)} hung.");
        }
        return new(process.ExitCode, output.Result, errors.Result);
    }
}
