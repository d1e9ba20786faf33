using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Cases.Adcirc;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

/// <summary>Whole runs under the real launcher.</summary>
public sealed class RanksTests : IDisposable
{
    /// <summary>Both shapes, four degrees, a species of lower order, periodic sides, and formulas whose functions could mix their lanes.</summary>
    const string Reach = """
        mesh.periodic = [["bottom", "top"]]
        space = { order = "if(x < 0.2, 1, if(x > 0.8, 0, if(y < 0.5, 2, 3)))", filter = true }
        time.end = 0.2
        checkpoint.every = 0.07
        output = { every = 0.1, station_every = 0.025, stations = { corner = [0, 0], middle = [0.5, 0.5], seam = [0.7, 1], sea = [1, 0.3] } }
        sources.outfall = { at = [0.5, 0.5], discharge = "0.02 * sin(30 * t)", concentration.A = 2, load.B = 0.01 }
        [water]
        gravity = 1
        depth = "1 + 0.3 * sin(2 * pi * y) * exp(-x)"
        coriolis = "2 + y"
        viscosity = "1e-3 * (1 + h * abs(u))"
        potential = "0.02 * cos(7 * t + 3 * x)"
        friction.manning = "0.1 + 0.01 * sin(A)"
        wind_stress = [0, "50 * cos(9 * t + x)"]
        initial.eta = "0.05 * exp(-30 * ((x - 0.5)^2 + (y - 0.4)^2))"
        boundary.left = { type = "discharge", value = 0.2, ramp = "tanh(20 * t)" }
        boundary.right = { type = "elevation", value = "0.05 * sin(10 * t)" }
        [transport]
        reactions = ["A + B -> 2 B : exp(eta)"]
        species = { A = { initial = "1 + x", inflow = 3 }, B = { initial = "sin(pi * y)^2", order = 1 } }
        """;

    readonly TemporaryFolder folder = new();
    readonly SkewedMesh mesh = new(CellMix.Mixed, 6);
    readonly string file;

    public RanksTests() => file = folder.Write("reach.toml", Reach);

    public void Dispose()
    {
        folder.Dispose();
        mesh.Dispose();
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void Stations_statistics_and_budgets_have_the_same_bits_on_any_number_of_ranks(int ranks)
    {
        Outcome outcome = Run(ranks, mesh.Override).Expect(0);
        Results alone = Alone(mesh.Override);
        Assert.Equal(alone.Stations, Result("stations.csv"));
        JsonNode expected = JsonNode.Parse(alone.Summary.ToJson()), summary = JsonNode.Parse(Result("summary.json"));
        Assert.All(["status", "steps", "nodes", "fields", "budgets"], key => Assert.Equal($"{expected[key]}", $"{summary[key]}"));
        Assert.Equal(ranks, (int)summary["ranks"]);
        Assert.Single(outcome.Output.Split('\n'), line => line.StartsWith("Finished", StringComparison.Ordinal));
        Assert.InRange(alone.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void A_restart_on_other_ranks_from_between_two_outputs_changes_no_bit()
    {
        Run(2, mesh.Override).Expect(0);
        string unbroken = Result("stations.csv");
        Assert.Equal(Alone(mesh.Override).Stations, unbroken);
        Run(3, mesh.Override, $"--restart={Checkpoints.Min()}").Expect(0);
        Assert.Equal(unbroken, Result("stations.csv"));
    }

    [Fact]
    public void There_may_be_more_ranks_than_elements_before_or_after_a_restart()
    {
        using var two = new SkewedMesh(CellMix.Triangles, 1);
        Run(5, two.Override, "time.end=0.1").Expect(0);
        Run(3, two.Override, "--restart=latest").Expect(0);
        Assert.Equal(Alone(two.Override).Stations, Result("stations.csv"));
    }

    [Fact]
    public void A_state_that_stops_being_finite_on_one_rank_exits_3_and_leaves_a_checkpoint_that_restarts()
    {
        const string Fault = "transport.species.B.source=if(x > 0.85, if(y < 0.1, 1e-3 * sqrt(0.16 - t), 0), 0)", Unsplit = "time.splitting=none";
        string errors = Hpcdg.Run(3, Hpcdg.ToRun(file, folder.File("out"), mesh.Override, Fault, Unsplit)).Expect(3).Errors;
        Assert.Matches(@"^Run failed at t = 0\.16\d* s: B is not finite in element \d+ near \(0\.[89]\d*, 0\.[01]\d*\)", Assert.Single(Messages(errors)));
        Assert.Equal("failed", (string)JsonNode.Parse(Result("summary.json"))["status"]);

        Results resumed = Solver.Run(file, new RunRequest(folder.File("out"), "latest", false), mesh.Override, Fault, Unsplit, "time.end=6 * 0.025");
        Assert.Empty(resumed.Record.Notes);
        Assert.Equal(Alone(mesh.Override, Fault, Unsplit, "time.end=6 * 0.025").Stations, resumed.Stations);
    }

    [Theory]
    [InlineData("water.frction.linear=1", "unknown key 'frction' in [water]. Did you mean 'friction'?")]
    [InlineData("water.boundary.lft.type=wall", "unknown boundary 'lft'. Did you mean 'left'?")]
    [InlineData("water.coriolis=etta", "'etta'")]
    [InlineData("output.stations.far=[2, 0.5]", "'far'")]
    [InlineData("mesh.refine=12", "which is the limit")]
    [InlineData("water.depth=sqrt(x + y - 0.2)", "water.depth is not finite in element")]
    [InlineData("transport.species.A.initial=sqrt(1.75 - x - y)", "transport.species.A.initial is not finite in element")]
    public void A_bad_case_exits_2_with_one_message_and_writes_nothing(string change, string message) =>
        AssertRefused(Run(2, mesh.Override, change), message);

    [Theory]
    [InlineData("3 0 1", "bad.msh:8: ")]
    [InlineData("3 2 0 0\n$EndNodes\n$Elements\n1\n7 2 0 1 2 3\n$EndElements\n", "area")]
    public void So_does_a_truncated_mesh_or_a_cell_without_area(string ending, string message)
    {
        string bad = folder.Write("bad.msh", $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n{ending}");
        AssertRefused(Run(3, $"mesh.file={bad}"), message);
    }

    [Fact]
    public void So_do_brackets_nested_past_the_limit()
    {
        File.WriteAllText(file, $"title = {new string('[', 100_000)}");
        AssertRefused(Run(2), "16");
    }

    [Fact]
    public void Check_tells_size_step_and_memory_once_and_writes_nothing()
    {
        var start = Hpcdg.Start(2, "check", Examples.File("standing-wave"), "--set", "time.dt=0.001");
        start.WorkingDirectory = folder.Root;
        Assert.Matches(
            @"^A standing.*\nsize +128 elements, 1,920 nodes.*\nfields +eta, u, v\ntime step +0.001 s.* 500 steps\nmemory +\d+ MB.*\n$",
            Command.Run(start).Expect(0).Output);
        Assert.Equal([file], Directory.GetFileSystemEntries(folder.Root));
    }

    [DataFact]
    public void Shinnecock_closes_its_budgets_and_has_the_same_bits_on_two_ranks()
    {
        string inlet = folder.File("inlet.toml");
        AdcircImport.Run(ReferenceData.File("shinnecock"), inlet, overwrite: false);
        File.AppendAllText(inlet, File.ReadAllText(Repository.File("scripts/validation/shinnecock.toml")));
        string[] brief =
        [
            "time.end=600", "output.station_every=300", "output.formats=[]", "water.boundary.open1.ramp=tanh(t / 100)",
            "output.stations={ offshore = [-72.4284, 40.45], inlet = [-72.4764, 40.842] }",
        ];
        Results alone = Solver.Run(inlet, new RunRequest(folder.File("alone"), null, false), brief);
        Assert.InRange(Math.Abs(alone.Series("offshore.eta")[^1]), 0.1, 1);
        Assert.InRange(alone.Imbalance, 0, 1e-10);
        Assert.InRange(alone.Departure("uniform", 1), 0, 1e-11);
        Hpcdg.RunCase(2, inlet, folder.File("out"), brief).Expect(0);
        Assert.Equal(alone.Stations, Result("stations.csv"));
    }

    string[] Checkpoints => Directory.GetFiles(folder.File("out/checkpoints"));

    /// <summary>The lines that are not progress.</summary>
    static IEnumerable<string> Messages(string errors) =>
        errors.Split('\n').Where(line => line != "" && !line.StartsWith("Running", StringComparison.Ordinal) && !line.Contains("%  t = "));

    static Results Alone(params string[] overrides) => Solver.Run(Reach, overrides);

    Outcome Run(int ranks, params string[] options) => Hpcdg.RunCase(ranks, file, folder.File("out"), options);

    string Result(string name) => File.ReadAllText(folder.File($"out/{name}"));

    void AssertRefused(Outcome outcome, string message)
    {
        Assert.Contains(message, Assert.Single(outcome.Expect(2).Errors.TrimEnd().Split('\n')));
        Assert.Equal("", outcome.Output);
        Assert.False(Path.Exists(folder.File("out")));
    }
}
