using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Drying;

public class ShorelineTests
{
    /// <summary>It starts wet, and the sea falls by 1.5 m and comes back.</summary>
    const string Flat = """
        mesh.grid = { x = [0, 1000], cells = [20] }
        time.end = 12000
        output = { station_every = 6000, stations = { channel = [110], flat = [810] } }
        transport.species.salt.initial = 35
        [water]
        depth = "2.5 - x / 500"
        friction.manning = 0.02
        min_depth = 0.01
        boundary.left = { type = "elevation", value = "0.75 * (cos(pi * t / 6000) - 1)" }
        """;

    /// <summary>A film of 2 mm on a level plain that has no end.</summary>
    const string Film = """
        mesh.grid = { x = [0, 1000], cells = [10], periodic = ["x"] }
        time.end = 3000
        output = { station_every = 300, stations.a = [450] }
        water.depth = 0.002
        """;

    const string Valley = """
        mesh.grid = { x = [0, 100], y = [-10, 10], cells = [10, 4], shape = "triangle" }
        time.end = 60
        water = { depth = "x / 100 - y^2 / 100", initial.eta = -5, friction.manning = 0.03 }
        transport.species.salt = { initial = 0, inflow = 2 }
        """;

    [Theory]
    [InlineData("triangle", 3)]
    [InlineData("quad", 6)]
    public void A_lake_around_an_island_stays_at_rest(string shape, int order)
    {
        Results run = Examples.Run("island-at-rest", $"mesh.grid.shape={shape}", $"space.order={order}", "mesh.grid.cells=[7, 7]", "time.end=1");
        Assert.All(["eta", "u", "v"], field => Assert.InRange(Math.Max(run.Departure(field, 0), run[field].Error.Linf), 0, 1e-12));
        Assert.All(run.Series("summit.eta"), eta => Assert.Equal(double.NaN, eta));
    }

    [Fact]
    public void Thackers_bowl_converges_and_keeps_its_water()
    {
        Results[] runs = [.. ((int[])[16, 32]).Select(n => Examples.Run("thacker-bowl", $"mesh.grid.cells=[{n}, {n}]", "space.order=1", "time.end=2"))];
        Assert.InRange(runs[0].Error("eta") / runs[1].Error("eta"), 2.5, 5);
        Assert.All(runs, run => Assert.InRange(run.Imbalance, 0, 1e-13));
        Assert.InRange(runs[1].Departure("salt", 35), 0, 1e-10);
        Assert.InRange(runs[1].Budget("water").Initial / (Math.PI * 0.1 / 2), 0.99, 1.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void A_flat_that_starts_wet_falls_dry_and_floods_again_at_the_same_step(int order)
    {
        Results run = Solver.Run(Flat, $"space.order={order}"), slack = Solver.Run(Flat, $"space.order={order}", "water.boundary.left.value=0", "time.end=600");
        Assert.Equal([0, -1.5, 0], run.Series("channel.eta"), (a, b) => Math.Abs(a - b) < 0.05);
        Assert.Equal([false, true, false], run.Series("flat.salt").Select(double.IsNaN));
        Assert.InRange(run.Summary.Steps, 0, 20 * slack.Summary.Steps);
        Assert.InRange(run.Departure("salt", 35), 0, 1e-9);
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    [Theory]
    [InlineData("manning=0.03")]
    [InlineData("quadratic=0.0025 * (1 + (1 / h)^10)^0.033333")]
    public void Stiff_drag_neither_sets_the_step_nor_reverses_the_flow(string law)
    {
        Results run = Solver.Run(Film, $"water.friction.{law}", "water.initial.u=0.1"), free = Solver.Run(Film, "water.initial.u=0.1");
        double[] speeds = run.Series("a.u");
        Assert.All(speeds.Zip(speeds[1..]), pair => Assert.InRange(pair.Second, 0, pair.First));
        Assert.InRange(speeds[^1], 0, 1e-3);
        Assert.InRange(run.Summary.Steps, 0, free.Summary.Steps);
    }

    [Fact]
    public void Stiff_drag_balances_the_wind_exactly() => Assert.Equal(
        Math.Sqrt(0.1 / 1000 / 0.05), Solver.Run(Film, "water.friction.quadratic=0.05", "water.wind_stress=[0.1, 0]", "time.end=9000")["u"].Mean, 1e-6);

    [Fact]
    public void Wind_on_a_film_does_not_run_away() =>
        Assert.InRange(Solver.Run(Film, "water.wind_stress=[0.01, 0]")["u"].Max, 0.1, 4 * Math.Sqrt(9.81 * 0.002));

    [Theory]
    [InlineData("water.boundary.left={type='discharge', value=3}")]
    [InlineData("sources.spring={at=[12, 1], discharge=3}")]
    public void A_river_runs_down_a_dry_valley(string river)
    {
        Results run = Solver.Run(Valley, river);
        Assert.Equal(180, run.Budget("water").Final, 1e-10);
        Assert.InRange(run.Departure("salt", 2), 0, 1e-10);
        Assert.InRange(run["u"].Max, 0.5, 3);
    }

    [Fact]
    public void The_least_depth_says_what_is_dry() => Assert.Equal(
        [false, true], ((double[])[0.8, 0.9]).Select(least => double.IsNaN(Solver.Run(Flat, $"water.min_depth={least}", "time.end=1").Series("flat.eta")[0])));

    [Theory]
    [InlineData("none")]
    [InlineData("strang")]
    public void Water_on_the_shore_ages_as_all_other_water_does(string splitting)
    {
        Results run = Examples.Run(
            "thacker-bowl", "mesh.grid.cells=[10, 10]", "time.end=1",
            "transport.species.age.source=1", $"time.splitting={splitting}", "transport.diffusivity=1e-3");
        Assert.InRange(run.Departure("age", 1), 0, 0.02);
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    [Theory]
    [InlineData("water.linear=true", "water.linear = true has no wetting and drying")]
    [InlineData("time.scheme=backward-euler", "time.scheme = \"backward-euler\" cannot go with a bed that starts dry")]
    [InlineData("time.steady=true", "time.steady = true cannot go with a bed that starts dry")]
    [InlineData("water.min_depth=0", "water.min_depth must be positive")]
    public void What_cannot_dry_is_refused_by_name(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Examples.Run("island-at-rest", change)).Message);

    [Fact]
    public void An_implicit_run_that_falls_dry_says_what_to_do() => Assert.Contains(
        "Only explicit steps",
        Assert.Throws<RunFailedException>(() => Solver.Run(Flat, "time.scheme=imex", "transport.diffusivity=1", "space.order=1")).Message);

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void Ranks_and_a_restart_change_no_bit(string local)
    {
        using var folder = new TemporaryFolder();
        string file = Examples.File("thacker-bowl");
        string[] overrides =
        [
            "mesh.grid.cells=[9, 9]", "space.order=if(x > 0.3, 1, if(y > 0.5, 3, 2))", "space.limiter=shock", "water.friction.manning=0.02", "time.end=3",
            "transport.species.dye={initial='x', diffusivity=1e-3}", "checkpoint.every=0.9", $"time.local={local}",
        ];
        Results alone = Solver.Run(file, new RunRequest(folder.File("out"), null, false), overrides);
        Assert.Contains(double.NaN, alone.Series("beach.dye"));
        Assert.Contains(alone.Series("beach.dye"), double.IsFinite);
        Hpcdg.RunCase(3, file, folder.File("out"), [.. overrides, $"--restart={Directory.GetFiles(folder.File("out/checkpoints")).Min()}"]).Expect(0);
        Assert.Equal(alone.Stations, File.ReadAllText(folder.File("out/stations.csv")));
    }
}
