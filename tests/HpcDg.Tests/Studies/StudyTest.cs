using HpcDg.Cli.Commands;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Studies;

/// <summary>Makes studies of a wave that drifts round a periodic square, by the command line but in this process.</summary>
public abstract class StudyTest(string kind) : IDisposable
{
    const string Wave = """
        [constants]
        kappa = 0
        [mesh]
        grid = { x = [0, 1], y = [0, 1], cells = [4, 4], periodic = ["x", "y"], shape = "triangle" }
        [time]
        end = 0.25
        [transport]
        velocity = [1, 0.5]
        diffusivity = "kappa"
        [transport.species.c]
        initial = "sin(2 * pi * x) * cos(2 * pi * y)"
        exact = "sin(2 * pi * (x - t)) * cos(2 * pi * (y - t / 2)) * exp(-8 * pi^2 * kappa * t)"
        """;

    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <param name="options">With spaces between them.</param>
    protected string[] Arguments(string options, string into = "out") =>
        ["study", kind, Folder.Write("wave.toml", Wave), "--out", Folder.File(into),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    protected void Study(string options) => Assert.Equal(0, CommandLine.Execute(Arguments(options), new SingleRank()));

    /// <summary>A column of the main table, none of whose cells up to it is quoted.</summary>
    protected string[] Column(string name, string into = "out")
    {
        string[][] rows = [.. File.ReadLines(Folder.File($"{into}/{kind}.csv")).Select(line => line.Split(','))];
        return [.. rows[1..].Select(row => row[rows[0].IndexOf(name)])];
    }

    protected double[] Numbers(string name, string into = "out") => [.. Column(name, into).Where(cell => cell != "").Select(double.Parse)];
}
