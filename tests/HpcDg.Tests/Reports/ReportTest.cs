using HpcDg.Cases;
using HpcDg.Cli.Commands;
using HpcDg.Cli.Reports;
using HpcDg.Output.Previews;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Reports;

public abstract class ReportTest : IDisposable
{
    /// <summary>A plane that a uniform flow carries along, which degree 1 holds exactly: c = 1 + x - t + 2 y.</summary>
    protected const string Ramp = """
        mesh.grid = { x = [0, 2], y = [0, 1], cells = [4, 2], shape = "triangle" }
        space.order = 1
        time.end = 0.5
        transport.velocity = [1, 0]
        transport.species.c = { initial = "1 + x - t + 2 * y" }
        output = { every = 0.125, stations = { Pier = [1, 0.5], bay = [0.5, 0] } }
        """;

    private protected TemporaryFolder Folder { get; } = new();

    private protected ReportFiles Files => new(Folder.File("out"));

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Reporter Run(string text, params string[] overrides) => Run(text, restart: null, overrides);

    private protected Reporter Resume(string text, params string[] overrides) => Run(text, "latest", overrides);

    protected static void Report(params string[] arguments) => Assert.Equal(0, CommandLine.Execute(["report", .. arguments], new SingleRank()));

    Reporter Run(string text, string restart, string[] overrides)
    {
        var reporter = new Reporter(Files.Results);
        Solver.Run(Folder.Write("case.toml", text), new RunRequest(Files.Results, restart, true) { Reporter = reporter.Conclude }, overrides);
        return reporter;
    }
}
