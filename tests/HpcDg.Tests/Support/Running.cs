using System.Diagnostics;

namespace HpcDg.Tests.Support;

/// <summary>The program while it runs, for tests that send it signals.</summary>
internal sealed class Running : IDisposable
{
    static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    readonly Process process;

    /// <summary>Returns once the run has stepped from one row of its stations to another.</summary>
    public Running(ProcessStartInfo start, string folder)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start);
        Assert.StartsWith("Running", process.StandardError.ReadLine());
        int Rows() => File.ReadAllLines(Path.Combine(folder, "stations.csv")).Length;
        for (int first = Rows(); Rows() < first + 2 && !process.HasExited;) Thread.Sleep(10);
    }

    /// <summary>The launcher, or the one rank that runs without it.</summary>
    public int Id => process.Id;

    /// <summary>The processes that have no child.</summary>
    public int[] Ranks => [.. Leaves(Id)];

    public static void Signal(string name, int id) => Command.Run("bash", "-c", $"kill -{name} {id}").Expect(0);

    public Outcome End()
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        Assert.True(process.WaitForExit(Patience), "The run did not end.");
        return new(process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    static IEnumerable<int> Leaves(int id) =>
        File.ReadAllText($"/proc/{id}/task/{id}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, ..] children
            ? children.Select(int.Parse).SelectMany(Leaves)
            : [id];
}
