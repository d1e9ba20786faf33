using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Physics;

public class PointSourceTests
{
    const string Pond = """
        mesh.grid = { x = [0, 100], y = [0, 100], cells = [3, 3], shape = "triangle" }
        time.end = 40
        output = { station_every = 20, stations.a = [20, 20] }
        water.depth = "2 + x / 100"
        transport.species = { salt.initial = 30, dye = {} }
        sources.river = { at = [50, 50], discharge = "t / 2", concentration.dye = 3, load.dye = 5 }
        """;

    const string Reach = """
        mesh.grid = { x = [0, 100], cells = 10 }
        output.stations = { above = [25], below = [85] }
        transport.species.dye = {}
        sources.pipe = { at = [50], load.dye = 6 }
        """;

    [Theory]
    [InlineData("space.order=4")]
    [InlineData("space={ order = 2, integration = 'quadrature-free' }")]
    [InlineData("water.linear=true")]
    [InlineData("time.local=true")]
    [InlineData("space.limiter=fct")]
    [InlineData("time={ end = 40, scheme = 'tr-bdf2', dt = 10 }")]
    public void What_is_poured_in_is_in_the_budgets_and_leaves_a_uniform_tracer_alone(string choice)
    {
        Results run = Solver.Run(Pond, choice);
        Assert.Equal(400, run.Budget("water").Sources, 1e-9);
        Assert.Equal(3 * 400 + 5 * 40, run.Budget("dye").Sources, 1e-9);
        Assert.InRange(run.Imbalance, 0, 1e-9);
        Assert.InRange(run.Departure("salt", 30), 0, run.Summary.Solver is null ? 1e-11 : 1e-6);
    }

    [Fact]
    public void An_intake_takes_the_water_as_it_is()
    {
        Results run = Solver.Run(Pond, "sources.river={ at = [50, 50], discharge = -10 }");
        Assert.Equal(-400, run.Budget("water").Sources, 1e-9);
        Assert.Equal(-400 * 30, run.Budget("salt").Sources, 1e-8);
        Assert.InRange(run.Departure("salt", 30), 0, 1e-11);
        Assert.InRange(run.Record.AllocatingSteps, 0, 3);
    }

    /// <summary>Nothing moves until the spring starts, so no wave warns of it.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_spring_on_dry_land_runs_downhill(int order)
    {
        Results run = Solver.Run(
            Pond, $"space.order={order}", "water={ depth = 'x / 100 - 2', friction.manning = 0.03 }", "time.end=300", "output.station_every=300",
            "output.stations.a=[95, 50]", "sources.river={ at = [20, 50], discharge = '5 * tanh(max(0, t - 100) / 10)', concentration.dye = 3 }");
        Assert.Equal(5 * (200 - 10 * Math.Log(2)), run.Budget("water").Sources, 1.0);
        Assert.InRange(run.Imbalance, 0, 1e-12);
        Assert.Equal([30, 3], [run.Series("a.salt")[^1], run.Series("a.dye")[^1]], (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void On_a_beach_an_intake_and_a_load_act_only_where_there_is_water()
    {
        Results run = Solver.Run(
            Pond, "water.depth=(x - 50) / 50", "time.end=200", "output.stations.a=[90, 50]",
            "sources={ pump = { at = [60, 40], discharge = -50 }, dry = { at = [5, 50], load.dye = 1 } }");
        Assert.InRange(-run.Budget("water").Sources / run.Budget("water").Initial, 0.05, 0.5);
        Assert.Equal(0, run.Budget("dye").Final);
        Assert.Equal(30, run.Series("a.salt")[^1], 1e-9);
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    /// <summary>At its limit, an intake from a square of side L lowers h as dh/dt = -h sqrt(g h) / L.</summary>
    [Fact]
    public void An_intake_never_reaches_the_bed()
    {
        Results run = Solver.Run(
            Pond, "mesh.grid={ x = [0, 100], y = [0, 100], cells = [1, 1] }", "water={ depth = 1, gravity = 4 }", "time.end=900",
            "sources.river={ at = [50, 50], discharge = -1e6 }");
        Assert.Equal(0.01 - 1, run["eta"].Mean, 1e-5);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Theory]
    [InlineData("time.steady=true")]
    [InlineData("time.end=200")]
    [InlineData("time.end=400", "space={ method = 'fv', limiter = 'minmod' }")]
    public void A_load_in_a_given_flow_is_diluted_downstream(string time, string space = "space.order=5")
    {
        Results run = Solver.Run(Reach, "transport.velocity=[2]", space, time);
        Assert.Equal(0, run.Series("above.dye")[^1], 1e-12);
        Assert.Equal(3, run.Series("below.dye")[^1], 1e-8);
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    [Fact]
    public void Spectral_elements_spread_a_load_over_a_box_of_three_dimensions()
    {
        Results run = Solver.Run("""
            mesh.grid = { x = [0, 2], y = [0, 1], z = [0, 3], cells = [2, 1, 3] }
            space = { method = "sem", order = 2 }
            time.end = 1
            output.stations = { near = [1.5, 0.5, 1.5], far = [0.5, 0.5, 1.5] }
            transport = { velocity = [0, 0, 0], species = { a = {}, b = {} } }
            sources.stack = { at = [1.2, 0.3, 1.9], load.b = "6 * t" }
            """);
        Assert.Equal([3, 0, 0, 3], [run.Series("near.b")[^1], run.Series("far.b")[^1], run["a"].Max, run.Budget("b").Final], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void A_river_and_a_tributary_mix_by_their_discharges()
    {
        Results run = Solver.Run(
            Reach, "time.end=2000", "water={ depth = 2, friction.linear = 0.02 }", "water.boundary.right={ type = 'elevation', value = 0 }",
            "water.boundary.left={ type = 'discharge', value = 1, concentration.dye = 10 }",
            "sources.pipe={ at = [50], discharge = 0.25, concentration.dye = 20 }");
        Assert.Equal(10, run.Series("above.dye")[^1], 1e-6);
        Assert.Equal(12, run.Series("below.dye")[^1], 1e-6);
    }

    [Fact]
    public void A_restart_keeps_the_water_that_was_added()
    {
        using var folder = new TemporaryFolder();
        (string file, var request) = (folder.Write("case.toml", Pond), new RunRequest(folder.File("out"), "latest", false));
        Solver.Run(file, request, "time.end=20");
        Assert.Equal(Solver.Run(Pond).Budget("water"), Solver.Run(file, request).Budget("water"));
    }

    [Theory]
    [InlineData("sources.pipe.at=[101]", "sources.pipe at x = 101 is outside the mesh")]
    [InlineData("sources.pipe.discharge=1", "discharge cannot be given without [water]")]
    [InlineData("sources.pipe.concentration.dye=1", "concentration cannot be given without a discharge")]
    [InlineData("sources.pipe.load.die=1", "unknown key 'die' in [sources.pipe.load]. Did you mean 'dye'?")]
    [InlineData("space.diffusion=hdg", "cannot solve for sources.pipe")]
    public void A_source_that_cannot_act_is_refused(string choice, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Reach, "transport.velocity=[2]", "time.steady=true", choice)).Message);
}
