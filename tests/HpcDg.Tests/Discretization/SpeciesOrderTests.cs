using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization;

/// <summary>Species with orders of their own.</summary>
public sealed class SpeciesOrderTests
{
    const string Drift = """
        space.order = 3
        time.end = 0.2
        output.stations = { near = [0.21, 0.13], far = [0.63, 0.42] }
        transport.velocity = [1, 0.5]
        definitions.wave = "sin(3 * (x - t) + 2 * (y - t / 2))"
        [transport.species]
        one = { order = 1, initial = "wave", exact = "wave" }
        three = { initial = "wave", exact = "wave" }
        two = { order = 2, initial = "wave", exact = "wave" }
        """;

    const string Web = """
        space.order = 3
        time.end = 0.2
        checkpoint.every = 0.07
        output = { station_every = 0.05, stations = { near = [0.21, 0.13], far = [0.63, 0.42] } }
        [transport]
        streamfunction = "x * (1 - x) * y * (1 - y) * 4"
        reactions = ["N + P -> 2 P : 3", "P + Z -> 2 Z : 2 + y", "Z -> N : 1"]
        species = { N.initial = "1 + sin(5 * x)", Z = { initial = "exp(-x * y)", order = 1 }, P.initial = "if(x < 0.4, 1, 0.2)" }
        """;

    const string Basin = """
        space.order = 3
        time.end = 0.2
        [water]
        gravity = 1
        depth = "1 + 0.4 * sin(7 * x) * cos(5 * y)"
        initial.eta = "0.1 * cos(pi * x)"
        [transport.species]
        flat = { order = 0, initial = 7 }
        salt = { order = 1, initial = 35 }
        dye = { order = 2, initial = "x" }
        """;

    const string Held = "{ left.value = 'wave', right.value = 'wave', bottom.value = 'wave', top.value = 'wave' }";
    const string Open = "{ left.type = 'exact', right.type = 'exact', bottom.type = 'exact', top.type = 'exact' }";
    const string WaveOfOrder = "{ initial = 'wave', exact = 'wave', order = ";

    /// <summary>In a uniform flow all rules are exact, so the higher space must give the very solution of the lower one.</summary>
    [Theory]
    [InlineData(0, "space.form=weak")]
    [InlineData(1, "space.form=strong")]
    [InlineData(2, "space.form=weak")]
    public void A_lower_species_has_the_solution_of_a_run_at_its_order(int order, string form)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4);
        string[] front = [mesh.Override, form, "time={ end = 0.2, dt = 0.002, scheme = 'ssprk3' }"];
        Results mixed = Solver.Run(Drift, [.. front, $"transport.species.one={{ order = {order}, initial = 1, inflow = 0 }}"]);
        Results alone = Solver.Run(Drift, [.. front, "transport.species={ one = { initial = 1, inflow = 0 } }", $"space.order={order}"]);
        Assert.InRange(alone.Series("near.one")[^1], -0.5, 0.9);
        Assert.All(["near.one", "far.one"], column => Assert.Equal(alone.Series(column)[^1], mixed.Series(column)[^1], 1e-12));
    }

    [Theory]
    [InlineData("triangle")]
    [InlineData("quad")]
    [InlineData("triangle", "space.integration=quadrature-free")]
    [InlineData("quad", "transport.diffusivity=0.002", "time.scheme=imex", "time.dt=0.001",
        "definitions.wave=exp(-0.026 * t) * sin(3 * (x - t) + 2 * (y - t / 2))",
        "transport.species.one.boundary=" + Held, "transport.species.two.boundary=" + Held, "transport.species.three.boundary=" + Held)]
    [InlineData("triangle", "transport={ species = { one = " + WaveOfOrder + "1 }, two = " + WaveOfOrder + "2 }, three = " + WaveOfOrder + "3 } } }",
        "water={ gravity = 1, depth = 1, initial = { u = 1, v = 0.5 }, exact = { eta = 0, u = 1, v = 0.5 }, boundary = " + Open + " }")]
    public void Each_species_converges_at_its_own_order(string shape, params string[] overrides) =>
        AssertRates(cells => Solver.Run(Drift, [$"mesh.grid={{ x = [0, 1], y = [0, 1], cells = [{cells}, {cells}], shape = '{shape}' }}", .. overrides]));

    [Fact]
    public void So_it_does_on_intervals() => AssertRates(cells => Solver.Run(
        Drift, $"mesh.grid={{ x = [0, 1], cells = [{cells}] }}", "transport.velocity=[1]",
        "definitions.wave=sin(3 * (x - t))", "output.stations={}", "time.dt=0.001"));

    [Theory]
    [InlineData("time.local=true")]
    [InlineData("time.splitting=strang")]
    [InlineData("transport.diffusivity=1e-3", "space.filter=true")]
    [InlineData("time.scheme=tr-bdf2", "time.dt=0.05", "solver.tolerance=1e-13")]
    [InlineData("space.limiter=fct")]
    [InlineData("space.order=if(x < 0.5, 3, if(y < 0.5, 0, 2))")]
    public void Reactions_between_unequal_orders_keep_their_total_and_the_lower_stays_linear(params string[] overrides)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4, grading: 3);
        string line = "output.stations={ a = [0.11, 0.02], b = [0.12, 0.02], c = [0.13, 0.02], d = [0.02, 0.17], e = [0.03, 0.17], f = [0.04, 0.17] }";
        Results run = Solver.Run(Web, [mesh.Override, line, .. overrides]);
        Assert.Equal(1, run.Summary.Budgets.Sum(budget => budget.Final) / run.Summary.Budgets.Sum(budget => budget.Initial), 1e-13);
        Assert.InRange(run.Imbalance, 0, 1e-13);
        Assert.InRange(run.Budget("Z").Final / run.Budget("Z").Initial, 1.005, 1.3);

        // These three lie in one triangle.
        double Bend(string name) => Math.Abs(run.Series($"d.{name}")[^1] - 2 * run.Series($"e.{name}")[^1] + run.Series($"f.{name}")[^1]);
        Assert.InRange(Bend("Z"), 0, 1e-13);
        Assert.InRange(Bend("N"), 1e-7, 1);
    }

    [Theory]
    [InlineData("time.local=true")]
    [InlineData("water.linear=true", "time.scheme=tr-bdf2", "time.dt=0.1", "solver.tolerance=1e-13")]
    [InlineData("water.depth=0.7 - x", "space.limiter=bounds")]
    public void A_uniform_tracer_stays_uniform_in_water(params string[] overrides)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4, grading: 3);
        Results run = Solver.Run(Basin, [mesh.Override, "output.stations={ a = [0.1, 0.3], b = [0.55, 0.8] }", .. overrides]);
        Assert.All(["a", "b"], at => Assert.Equal((7, 35), (Math.Round(run.Series($"{at}.flat")[^1], 10), Math.Round(run.Series($"{at}.salt")[^1], 10))));
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    [Fact]
    public void The_summary_counts_the_unknowns_and_a_step_allocates_nothing()
    {
        using var mesh = new SkewedMesh(CellMix.Triangles, 4);
        Results run = Solver.Run(Drift, mesh.Override), lowered = Solver.Run(Drift, mesh.Override, "transport.species.three.order=1");
        Assert.Equal((3 + 10 + 6) / 30.0, (double)run.Summary.Adapt["dof_fraction"], 1e-15);
        Assert.InRange(run.Record.AllocatingSteps, 0, 2);
        Assert.Equal((3 + 3 + 6) / 30.0, (double)lowered.Summary.Adapt["dof_fraction"], 1e-15);
        Assert.Equal(32 * 6, lowered.Summary.Nodes);
    }

    [Fact]
    public void A_restart_on_other_ranks_changes_no_bit()
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 6, grading: 3);
        using var folder = new TemporaryFolder();
        (string file, string output) = (folder.Write("web.toml", Web), folder.File("out"));
        string[] options = [mesh.Override, "time.local=true"];
        Results unbroken = Solver.Run(Web, options);
        Solver.Run(file, new RunRequest(output, null, false), [.. options, "time.end=0.1"]);
        Hpcdg.RunCase(2, file, output, [.. options, "--restart=latest"]).Expect(0);
        Assert.Equal(unbroken.Stations, File.ReadAllText(Path.Combine(output, "stations.csv")));
        JsonNode expected = JsonNode.Parse(unbroken.Summary.ToJson()), summary = JsonNode.Parse(File.ReadAllText(Path.Combine(output, "summary.json")));
        Assert.All(["fields", "budgets", "adapt"], key => Assert.Equal($"{expected[key]}", $"{summary[key]}"));
    }

    [Theory]
    [InlineData("one.order = 4 is above space.order, which is 3", "transport.species.one.order=4")]
    [InlineData("a whole number from 0 to 15", "transport.species.one.order=1.5")]
    [InlineData("one.order cannot be given with space.method = \"sem\"", "space.method=sem")]
    [InlineData("one.order cannot be given with space.method = \"fv\"", "space.method=fv")]
    [InlineData("one.order cannot be given with [adapt]", "adapt.tolerance=1e-3")]
    [InlineData("one.order = 1 cannot go with time.steady", "time={ steady = true }")]
    [InlineData("one.order = 1 cannot go with space.diffusion = \"hdg\"", "space.diffusion=hdg", "transport.diffusivity=1")]
    [InlineData("one.order = 0 leaves no gradient", "transport.species.one.order=0", "transport.diffusivity=1")]
    public void What_cannot_go_with_an_order_is_refused_by_name(string message, params string[] overrides) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Solver.Run(Drift, ["mesh.grid={ x = [0, 1], y = [0, 1], cells = [2, 2] }", .. overrides])).Message);

    static void AssertRates(Func<int, Results> run)
    {
        (Results coarse, Results fine) = (run(4), run(8));
        Assert.All(((string[])["one", "two", "three"]).Index(), species =>
            Assert.InRange(Math.Log2(coarse.Error(species.Item) / fine.Error(species.Item)), species.Index + 1.7, species.Index + 2.4));
    }
}
