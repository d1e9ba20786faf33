using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time.Implicit;

/// <summary>Implicit runs on several ranks, and across restarts.</summary>
public sealed class RestartTests : IDisposable
{
    readonly TemporaryFolder folder = new();
    readonly string file;

    public RestartTests() => file = folder.Write("case.toml", Samples.Quadratic);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(5, "ldg", "tr-bdf2")]
    [InlineData(1, "ip", "imex")]
    public void A_run_that_moves_from_two_ranks_to_five_agrees_with_one_rank_even_if_ranks_have_no_element(int cells, string diffusion, string scheme)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, cells);
        string[] run =
        [
            mesh.Override, $"space.diffusion={diffusion}", $"time.scheme={scheme}", "time.dt=0.05", "time.end=0.2", "output.station_every=0.1",
            "space.order=if(x < 0.5, 2, 3)", "output.formats=[]",
        ];
        Hpcdg.RunCase(2, file, folder.File("out"), [.. run, "time.end=0.1"]).Expect(0);
        Hpcdg.RunCase(5, file, folder.File("out"), [.. run, "--restart=latest"]).Expect(0);

        Results alone = Solver.Run(Samples.Quadratic, run);
        alone.AssertStations(File.ReadAllText(folder.File("out/stations.csv")), 1e-9);
        JsonNode summary = JsonNode.Parse(File.ReadAllText(folder.File("out/summary.json")));
        Assert.Equal(8, (int)summary["solver"]["solves"]);
        Assert.InRange((double)summary["solver"]["residual_max"], 0, 1e-10);
        Assert.InRange((double)summary["budgets"]["c"]["residual"], 0, 1e-9);
        Assert.All(["assembly", "factor", "solve"], phase => Assert.True((double)summary["timing"]["phases"][phase] > 0));
    }

    [Fact]
    public void A_singular_system_exits_3_on_all_ranks_with_one_message()
    {
        string errors = Hpcdg.RunCase(2, folder.Write("closed.toml", Samples.Closed), folder.File("out"), "time.steady=true").Expect(3).Errors;
        Assert.Single(errors.Split('\n'), line => line.Contains("singular"));
        Assert.Equal("failed", (string)JsonNode.Parse(File.ReadAllText(folder.File("out/summary.json")))["status"]);
    }

    [Fact]
    public void A_run_may_change_between_explicit_and_implicit_schemes()
    {
        Results run = null;
        foreach ((int k, string scheme) in new[] { "imex", "lsrk4", "tr-bdf2", "ssprk3" }.Index())
        {
            long solves = run?.Summary.Solver.Value.Solves ?? 0;
            run = Run("out", "latest", $"time.scheme={scheme}", $"time.end={0.2 * (k + 1)}");
            Assert.Equal(k % 2 == 0, run.Summary.Solver.Value.Solves > solves);
        }
        Assert.InRange(run.Error("c"), 0, 1e-4);
        Assert.InRange(run.Imbalance, 0, 1e-9);
    }

    [Fact]
    public void A_steady_state_can_be_requeued_and_can_start_a_run_in_time()
    {
        Results steady = Run("out", null, Samples.Steady), again = Run("out", "latest", Samples.Steady);
        Assert.Equal((steady.Stations, steady.Summary.Solver, steady.Budget("c")), (again.Stations, again.Summary.Solver, again.Budget("c")));

        Results later = Run("out", "latest", "constants.omega=0", "time.scheme=backward-euler", "time.dt=1");
        Assert.InRange(later.Error("c"), 0, 1e-9);
        Assert.Equal(steady.Budget("c").Sources, later.Budget("c").Sources, 1e-9);

        Assert.Contains("another --out", Assert.Throws<InputException>(() => Run("out", "latest", Samples.Steady)).Message);
        Assert.Equal([1], Run("other", Directory.GetFiles(folder.File("out/checkpoints")).Max(), Samples.Steady).Series("time"));
    }

    Results Run(string output, string restart, params string[] overrides) =>
        Solver.Run(file, new RunRequest(folder.File(output), restart, false), ["output.formats=[]", .. overrides]);
}
