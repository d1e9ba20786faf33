using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Cases.Adapting;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Adaptivity;

public class DegreeTests
{
    const string Basin = """
        space.order = 3
        adapt.tolerance = 1e-2
        time.end = 0.25
        water = { gravity = 1, depth = "1 + 0.2 * sin(7 * x) * cos(5 * y) * exp(-30 * (x - 0.8)^2)", initial.eta = "0.25 + 0.1 * exp(-200 * (x^2 + y^2))" }
        transport.species = { uniform.initial = 35, patch.initial = "exp(-200 * ((x - 0.2)^2 + y^2))" }
        """;

    const string Channel = """
        mesh.grid = { x = [0, 1], cells = [60] }
        space.order = 4
        adapt.tolerance = 1e-4
        time.end = 0.6
        definitions.pulse = "exp(-(50 * (t - x - 0.25))^2)"
        transport = { velocity = [1], species.c = { initial = 0, inflow = "pulse", exact = "pulse" } }
        """;

    const string Beach = """
        mesh.grid = { x = [0, 20], cells = [80] }
        space.order = 3
        adapt.tolerance = 1e-3
        time.end = 6
        water = { depth = "min(1, (16 - x) / 4)", initial.eta = "0.1 * exp(-2 * (x - 6)^2)" }
        transport.species.uniform.initial = 35
        output = { highest = true, stations.bar = [11.1], station_every = 0.5 }
        """;

    [Theory]
    [InlineData("space.form=weak")]
    [InlineData("space.integration=quadrature-free", "adapt.min_order=0")]
    [InlineData("time.local=true")]
    [InlineData("time={ end = 0.08, dt = 0.004, scheme = 'tr-bdf2' }", "water.linear=true")]
    public void A_wave_over_a_bed_keeps_its_budgets_and_a_uniform_tracer_on_skewed_cells(params string[] method)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 12);
        Results run = Solver.Run(Basin, [mesh.Override, .. method]);
        Assert.InRange(Fraction(run), 0.1, 0.85);
        Assert.InRange(run.Imbalance, 0, run.Summary.Solver is null ? 1e-13 : 1e-10);
        Assert.InRange(run.Departure("uniform", 35), 0, run.Summary.Solver is null ? 1e-11 : 1e-7);
        Assert.True(FinalFraction(run, "uniform") < 0.4 && FinalFraction(run, "uniform") < FinalFraction(run, "patch"));
    }

    [Fact]
    public void A_lake_stays_at_rest_and_at_a_low_degree()
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 12);
        Results run = Solver.Run(Basin, mesh.Override, "water.initial.eta=0.25", "transport.species.patch.initial=0");
        Assert.All([run.Departure("eta", 0.25), run.Departure("u", 0), run.Departure("v", 0)], departure => Assert.InRange(departure, 0, 1e-13));
        Assert.InRange(Fraction(run), 0, 0.3);
        Assert.InRange(run.Imbalance, 0, 1e-14);
    }

    [Theory]
    [InlineData("time.scheme=lsrk4")]
    [InlineData("adapt.min_order=0")]
    [InlineData("time.scheme=tr-bdf2", "time.dt=5e-4")]
    [InlineData("time.scheme=sisl", "time.dt=0.01")]
    public void The_degree_rises_ahead_of_a_pulse_that_enters_later(params string[] method)
    {
        (Results adapted, Results uniform) = (Solver.Run(Channel, method), Solver.Run(Channel, [.. method, "adapt.tolerance=0"]));
        Assert.InRange(adapted.Error("c"), 0, uniform.Error("c") + 3e-4);
        Assert.InRange(Fraction(adapted), 0, 0.6);
    }

    /// <summary>The source is far narrower than an element, and lies between the points of degree 1.</summary>
    [Theory]
    [InlineData("none")]
    [InlineData("strang")]
    public void The_degree_rises_before_a_source_sets_in(string splitting)
    {
        string[] keys =
        [
            "transport.species.c={ initial = 'exp(-(30 * (x - 0.15))^2)', inflow = 0, source = '30 * exp(-(300 * (x - 0.608))^2 - (50 * (t - 0.1))^2)' }",
            "time.end=0.2", $"time.splitting={splitting}",
        ];
        Assert.Equal(Solver.Run(Channel, [.. keys, "adapt.tolerance=0"]).Budget("c").Sources, Solver.Run(Channel, keys).Budget("c").Sources, tolerance: 1e-6);
    }

    [Fact]
    public void A_streamfunction_keeps_a_uniform_tracer_uniform_between_unequal_degrees()
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 12);
        Results run = Solver.Run("""
            space.order = 3
            adapt.tolerance = 1e-2
            time.end = 0.2
            transport.streamfunction = "sin(2 * pi * x) * sin(2 * pi * y) / 6"
            transport.species = { uniform.initial = 35, patch.initial = "exp(-200 * ((x - 0.3)^2 + (y - 0.15)^2))" }
            """, mesh.Override);
        Assert.InRange(run.Departure("uniform", 35), 0, 1e-11);
        Assert.InRange(run.Imbalance, 0, 1e-13);
        Assert.InRange(Fraction(run), 0, 0.7);
    }

    [Theory]
    [InlineData("ip")]
    [InlineData("hdg")]
    public void A_steady_state_raises_the_degree_in_its_boundary_layer_alone(string diffusion)
    {
        string[] keys =
        [
            "time={ steady = true }", "transport.diffusivity=0.01", $"space.diffusion={diffusion}",
            "transport.species.c={ exact = 'exp(100 * (x - 1))', boundary = { left.value = 0, right.value = 1 } }",
        ];
        Results run = Solver.Run(Channel, keys);
        Assert.InRange(run.Error("c"), 0, 3e-4);
        Assert.InRange(FinalFraction(run, "c"), 0, 0.55);
        Assert.InRange(run.Imbalance, 0, 1e-9);
    }

    [Fact]
    public void A_wave_runs_up_a_beach_as_at_the_full_order_and_leaves_the_same_highest_water()
    {
        (Results adapted, Results uniform) = (Solver.Run(Beach), Solver.Run(Beach, "adapt.tolerance=0"));
        Assert.InRange(adapted.Imbalance, 0, 1e-12);
        Assert.InRange(Fraction(adapted), 0, 0.95);
        adapted.AssertStations(uniform.Stations, tolerance: 1e-2);
        foreach (string peak in (string[])["eta", "runup"])
            Assert.Equal(Highest(uniform, peak), Highest(adapted, peak), tolerance: 1e-3);

        static double Highest(Results run, string peak) => (double)run.Summary.Findings.Entries["highest"][peak]["value"];
    }

    [Theory]
    [InlineData("time.end=18000")]
    [InlineData("time={ end = 10800, scheme = 'sisl', dt = 900 }", "space.order=3")]
    public void A_ring_of_gravity_waves_needs_under_45_percent_of_the_unknowns(params string[] method)
    {
        string[] small = ["mesh.grid.cells=[25,25]", "constants.width=300e3", "output.stations.east=[5.9e6,5.01e6]", .. method];
        Results adapted = Examples.Run("gravity-wave", [.. small, "adapt.tolerance=1e-2"]), uniform = Examples.Run("gravity-wave", small);
        Assert.InRange(adapted.Imbalance, 0, 1e-13);
        Assert.InRange(Fraction(adapted), 0, 0.45);
        Assert.Equal(uniform.Series("east.eta"), adapted.Series("east.eta"), (a, b) => Math.Abs(a - b) < 1e-2);
    }

    [Fact]
    public void Ranks_that_share_the_work_out_anew_and_a_restart_change_no_bit()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("case.toml", Basin);
        string[] keys =
        [
            "mesh.grid={ x = [0, 2], y = [0, 0.1], cells = [40, 2], shape = 'triangle' }",
            "water.initial.eta=0.1 * exp(-200 * x^2)", "water.depth=1 + 0.1 * x^2",
            "output={ every = 0.5, highest = true, harmonics.constituents = [{ name = 'slosh', period = 1 }], stations = { a = [0.1, 0], b = [1.2, 0] } }",
        ];
        Results whole = Solver.Run(file, new(folder.File("whole"), null, false), [.. keys, "time.end=2"]);
        Hpcdg.RunCase(2, file, folder.File("parts"), [.. keys, "time.end=1.5"]).Expect(0);
        JsonNode shared = JsonNode.Parse(File.ReadAllText(folder.File("parts/summary.json")))["adapt"];
        Results resumed = Solver.Run(file, new(folder.File("parts"), "latest", false), [.. keys, "time.end=2"]);

        // The first is at the start.
        Assert.InRange((int)shared["rebalances"], 2, 100);
        Assert.InRange((double)shared["imbalance_rebalanced"], 1, 1.1);
        Assert.Equal(whole.Stations, resumed.Stations);
        Assert.Equal(Fraction(whole), Fraction(resumed));
        Assert.Equal(whole.Summary.Findings.Entries.ToJsonString(), resumed.Summary.Findings.Entries.ToJsonString());
        Assert.Equal(File.ReadAllBytes(folder.File("whole/fields/fields-000004.hdf")), File.ReadAllBytes(folder.File("parts/fields/fields-000004.hdf")));
    }

    [Fact]
    public void No_degree_rises_beyond_the_memory_and_the_run_says_so_once()
    {
        using var folder = new TemporaryFolder();
        Case settings = CaseReader.Read(folder.Write("case.toml", Channel), ["output.formats=[]"]);
        settings = settings with { Adapt = (DegreeSettings)settings.Adapt with { Shortage = _ => "more than there is" } };
        var record = new RunRecord();
        Assert.InRange((double)Runner.Run(settings, new(folder.File("out"), null, false), new SingleRank(), record).Adapt["dof_fraction"], 0.4, 0.45);
        Assert.Contains("higher degrees would need more than there is", Assert.Single(record.Notes));
    }

    [Theory]
    [InlineData("cannot go with space.limiter", "space.limiter=bounds")]
    [InlineData("cannot go with space.method", "space.method=sem")]
    [InlineData("nothing to adapt", "adapt.min_order=4")]
    [InlineData("need slopes", "adapt.min_order=0", "transport.diffusivity=1")]
    [InlineData("without adapt.tolerance", "adapt={ min_order = 2 }")]
    [InlineData("from 0 to below 1", "adapt.tolerance=-1")]
    public void What_cannot_adapt_is_refused_by_name(string cause, params string[] keys) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Solver.Run(Channel, keys)).Message);

    static double Fraction(Results run) => (double)run.Summary.Adapt["dof_fraction"];

    static double FinalFraction(Results run, string field) => (double)run.Summary.Adapt["final_fractions"][field];
}
