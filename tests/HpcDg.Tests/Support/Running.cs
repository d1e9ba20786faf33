using System.Diagnostics;

namespace HpcDg.Tests.Support;

/// <summary>The program while it runs, for tests that send it signals.</summary>
internal sealed class Running : IDisposable
{
    readonly Process process;

    /// <summary>Returns once the run has stepped from one row of its stations to another.</summary>
    public Running(ProcessStartInfo start, string folder)
    {
        process = Command.Start(start);
        Assert.StartsWith("Running", process.StandardError.ReadLine());
        int Rows() => File.ReadAllLines(Path.Combine(folder, "stations.csv")).Length;
        for (int first = Rows(); Rows() < first + 2 && !process.HasExited;) Thread.Sleep(10);
    }

    /// <summary>The launcher, or the one rank that runs without it.</summary>
    public int Id => process.Id;

    /// <summary>The processes that have no child.</summary>
    public int[] Ranks => [.. Leaves(Id)];

    public static void Signal(string name, int id) => Command.Run("bash", "-c", $"kill -{name} {id}").Expect(0);

    public Outcome End() => Command.Finish(process);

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
