using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time.Sisl;

public class SislWaterTests
{
    const string Basin = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [4, 4], shape = "quad" }
        space.order = "if(x < 0.5, 1, 2)"
        time = { end = 2, scheme = "sisl", dt = 0.4, theta = 0.6 }
        water = { depth = "1 - 0.5 * x * y - if(x > 0.6, 0.1, 0)", initial.eta = 0.3 }
        output.stations = { a = [0.31, 0.52], b = [0.83, 0.2] }
        """;

    const string Channel = """
        mesh.grid = { x = [0, 10], cells = [15] }
        space.order = 3
        time = { end = 3, dt = 0.01 }
        output.stations = { a = [1.3], b = [5.2], c = [9.1] }
        [water]
        depth = "1 + 0.02 * x"
        coriolis = 0.2
        friction.manning = 0.05
        wind_stress = ["5 * sin(t)", "3 * sin(0.1 * pi * x)^2"]
        pressure = "200 * sin(t) * exp(-(x - 5)^2 / 6)"
        potential = "0.01 * sin(t) * sin(0.1 * pi * x)^2"
        """;

    /// <summary>A river that crosses two cells in a step.</summary>
    static readonly string[] River =
    [
        "water.initial={u=1}", "water.friction.quadratic=0.01", "water.coriolis=0.1", "water.boundary.left={type='discharge',value=1}",
        "water.boundary.right={type='elevation',value=0}", "transport.species.one={initial=1,inflow=1}",
        "transport.species.dye={initial='x',inflow='1+sin(t)*y',source='0.1-0.2*dye'}",
    ];

    [Fact]
    public void A_lake_stays_at_rest_over_any_bed_on_skewed_quads_of_mixed_order()
    {
        using var mesh = new SkewedMesh(CellMix.Quads, 4);
        Results run = Solver.Run(Basin, mesh.Override);
        Assert.InRange(run.Departure("eta", 0.3) + run.Departure("u", 0) + run.Departure("v", 0), 0, 1e-12);
    }

    [Fact]
    public void Budgets_close_and_a_uniform_species_stays_uniform_whatever_the_tolerance()
    {
        using var mesh = new SkewedMesh(CellMix.Quads, 4);
        Results run = Solver.Run(Basin, [mesh.Override, .. River, "solver={tolerance=1e-3,preconditioner='block-jacobi'}"]);
        Assert.InRange(run.Summary.Solver.Value.ResidualMax, 1e-5, 1e-3);
        Assert.InRange(run.Imbalance, 0, 1e-13);
        Assert.InRange(run.Departure("one", 1), 0, 1e-12);
        Assert.InRange(run["dye"].Max, 0.5, 2.2);
    }

    [Theory]
    [InlineData(false, "{type='discharge',value='0.1*sin(t)^2'}", "{type='elevation',value='0.02*sin(t)^2'}")]
    [InlineData(false, "{type='radiation',value='0.03*sin(t)^2'}", "{type='exact'}")]
    [InlineData(true, "{type='radiation',value='0.03*sin(t)^2'}", "{type='wall'}")]
    public void Every_force_and_boundary_acts_as_in_explicit_steps(bool linear, string left, string right)
    {
        string[] sides = [$"water.linear={(linear ? "true" : "false")}", $"water.boundary.left={left}", $"water.boundary.right={right}"];
        sides = [.. sides, "water.exact={eta='0.02*sin(t)^2',u='-0.01*t',v='0.001*t'}"];
        Results expected = Solver.Run(Channel, sides), run = Solver.Run(Channel, [.. sides, "time.scheme=sisl", "time.dt=0.03"]);
        Assert.All(
            from station in "abc" from field in (string[])["eta", "u", "v"] select $"{station}.{field}",
            column => Assert.Equal(expected.Series(column)[^1], run.Series(column)[^1], tolerance: 5e-4));
    }

    [Fact]
    public void Nonlinear_steps_are_of_second_order()
    {
        const string Wave = """
            mesh.grid = { x = [0, 1], cells = [8], periodic = ["x"] }
            space.order = 4
            time = { end = 0.4, scheme = "sisl" }
            water = { gravity = 1, depth = 1, initial = { eta = "0.1 * sin(2 * pi * x)", u = 0.5 } }
            output.stations = { a = [0.3] }
            """;
        double[] level = [.. ((double[])[0.02, 0.01, 0.005]).Select(step => Solver.Run(Wave, $"time.dt={step}").Series("a.eta")[^1])];
        Assert.InRange((level[0] - level[1]) / (level[1] - level[2]), 3.5, 4.5);
    }

    [Fact]
    public void The_bump_settles_on_Bernoullis_level_at_Courant_numbers_of_ten_and_six()
    {
        Results run = Examples.Run("bump", "mesh.grid.cells=[25]", "time.dt=0.8", "time.end=160");
        double eta = run.Series("crest.eta")[^1], u = run.Series("crest.u")[^1];
        Assert.Equal(4.42, (1.8005 + eta) * u, tolerance: 5e-3);
        Assert.Equal(2.21 * 2.21 / 2, 9.81 * eta + u * u / 2, tolerance: 0.1);
    }

    [Fact]
    public void The_linear_gyre_is_reached_in_forty_steps()
    {
        Results run = Examples.Run("stommel-gyre", "mesh.grid.shape=quad", "time.scheme=sisl", "time.theta=1", "time.dt=864000", "time.end=34560000");
        Assert.InRange(run.Error("eta") + run.Error("u") + run.Error("v"), 0, 1e-3);
    }

    [Fact]
    public void Three_ranks_and_a_restart_agree_with_one_run()
    {
        using var folder = new TemporaryFolder();
        using var mesh = new SkewedMesh(CellMix.Quads, 5);
        string[] overrides = [mesh.Override, .. River, "output.station_every=0.8", "time.end=1.6"];
        string file = folder.Write("case.toml", Basin), results = folder.File("out");
        Solver.Run(file, new(results, null, false), [.. overrides, "time.end=0.8", "checkpoint.every=0.8"]);
        Hpcdg.RunCase(3, file, results, [.. overrides, "--restart=latest"]).Expect(0);
        Solver.Run(Basin, overrides).AssertStations(File.ReadAllText(Path.Combine(results, "stations.csv")), tolerance: 1e-8);
    }

    [Fact]
    public void Adapted_degrees_keep_the_water_and_follow_the_uniform_run()
    {
        const string Pulse = """
            mesh.grid = { x = [0, 60], cells = [60] }
            space.order = 4
            time = { end = 4, scheme = "sisl", dt = 0.1 }
            water = { gravity = 1, depth = 1, initial.eta = "0.1 * exp(-(x - 8)^2)" }
            transport.species.one.initial = 1
            output.stations = { a = [12.2] }
            """;
        Results uniform = Solver.Run(Pulse), adapted = Solver.Run(Pulse, "adapt={tolerance=1e-4,min_order=0}");
        Assert.InRange((double)adapted.Summary.Adapt["dof_fraction"], 0, 0.6);
        Assert.InRange(adapted.Imbalance + adapted.Departure("one", 1), 0, 1e-12);
        Assert.Equal(uniform.Series("a.eta")[^1], adapted.Series("a.eta")[^1], tolerance: 2e-5);
    }

    [Fact]
    public void Water_that_runs_dry_ends_the_run_with_its_place() => Assert.Contains(
        "runs dry in element", Assert.Throws<RunFailedException>(() => Solver.Run(Basin, "water.boundary.left={type='discharge',value=-9}")).Message);

    [Theory]
    [InlineData("mesh.grid.shape=triangle", "this mesh has triangles")]
    [InlineData("water.initial.eta=-0.7", "a bed that starts dry")]
    [InlineData("water.viscosity=1", "cannot go with water.viscosity")]
    [InlineData("space.limiter=shock", "cannot go with space.limiter")]
    [InlineData("space.order=15", "at most 14")]
    [InlineData("time.local=true", "time.local = true cannot go with")]
    [InlineData("time.theta=0.4", "from 0.5 to 1")]
    [InlineData("solver.method=cg", "symmetric")]
    public void What_it_cannot_do_is_refused_by_name(string assignment, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Basin, assignment)).Message);
}
