using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

/// <summary>Runs in one dimension.</summary>
public class IntervalTests
{
    const string Carried = """
        mesh.grid = { x = [0, 1], cells = 8 }
        time = { end = 0.3, scheme = "lsrk4", cfl = 0.1 }
        transport.velocity = [1]
        transport.species.c = { initial = "2 + sin(2*pi*(x - t))", exact = "2 + sin(2*pi*(x - t))" }
        """;

    const string River = """
        mesh = { grid = { x = [0, 1000], cells = [5] }, refine = 2 }
        space = { order = "if(x < 300, 1, if(x < 700, 4, 2))", filter = true }
        time.end = 120
        transport.species = { one.initial = 1, dye.boundary.left.value = 1 }
        output = { every = 60, stations = { head = [0], joint = [500], mouth = [1000] } }

        [water]
        depth = "4 + sin(x / 100)"
        coriolis = 1e-3
        boundary = { left = { type = "discharge", value = 2 }, right = { type = "elevation", value = "0.1 * sin(t / 20)" } }
        """;

    [Theory]
    [InlineData("weak", "quadrature")]
    [InlineData("strong", "quadrature")]
    [InlineData("weak", "quadrature-free")]
    [InlineData("strong", "quadrature-free")]
    public void A_tracer_converges_at_one_above_the_degree(string form, string integration) => Assert.All([0, 1, 2, 3, 5], order =>
    {
        string[] method = [$"space.order={order}", $"space.form={form}", $"space.integration={integration}"];
        int level = order == 0 ? 3 : 1;
        Results coarse = Solver.Run(Carried, [.. method, $"mesh.refine={level}"]);
        Results fine = Solver.Run(Carried, [.. method, $"mesh.refine={level + 1}", "time.cfl=0.05"]);
        Assert.InRange(Math.Log2(coarse.Error("c") / fine.Error("c")), order + 0.85, order + 1.4);
        Assert.InRange(fine.Imbalance, 0, 1e-13);
    });

    [Fact]
    public void An_inertia_gravity_wave_converges_with_its_transverse_velocity()
    {
        const string Wave = """
            constants = { k = "2*pi", f = 3, w = "sqrt(f^2 + k^2)" }
            definitions = { eta0 = "0.1 * cos(k*x - w*t)", u0 = "w / k * eta0", v0 = "0.1 * f / k * sin(k*x - w*t)" }
            mesh.grid = { x = [0, 1], cells = 8, periodic = ["x"] }
            space.order = 3
            time.end = 0.5

            [water]
            linear = true
            gravity = 1
            depth = 1
            coriolis = "f"
            initial = { eta = "eta0", u = "u0", v = "v0" }
            exact = { eta = "eta0", u = "u0", v = "v0" }
            """;
        Results coarse = Solver.Run(Wave), fine = Solver.Run(Wave, "mesh.refine=1");
        Assert.All(["eta", "u", "v"], field => Assert.InRange(Math.Log2(coarse.Error(field) / fine.Error(field)), 3.8, 4.3));
    }

    [Fact]
    public void A_row_of_intervals_is_a_channel_of_unit_width()
    {
        // So wide that the transverse flow, through faces that an interval lacks, has no share in stirring the dye.
        Results line = Solver.Run(River, "time.dt=0.25"), channel = Solver.Run(
            River, "time.dt=0.25", "mesh={grid={x=[0,1000],y=[0,5e5],cells=[20,1],periodic=['y']}}", "water.boundary.left.value=1e6",
            "output.stations={head=[0,9],joint=[500,9],mouth=[1000,9]}");
        line.AssertStations(channel.Stations, 1e-10);
        Assert.Equal(channel.Budget("water").Initial / 5e5, line.Budget("water").Initial, 1e-9);
        Assert.Equal(2 * 120, line.Budget("dye").Inflow, 1e-6);
        Assert.InRange(line.Imbalance, 0, 1e-13);
        Assert.InRange(line.Departure("one", from: 1), 0, 1e-12);
    }

    [Theory]
    [InlineData(0, "euler")]
    [InlineData(1, "ssprk2")]
    [InlineData(2, "ssprk3")]
    [InlineData(3, "lsrk4")]
    public void The_stable_step_is_stable_and_not_far_below_the_limit(int order, string scheme)
    {
        string[] noise =
        [
            $"space.order={order}", $"time.scheme={scheme}", "time.end=10", "mesh.grid.periodic=['x']", "transport.species.c.initial=sin(1e4*x*x)",
        ];
        Assert.InRange(Solver.Run(Carried, [.. noise, "time.cfl=1"]).Departure("c", from: 0), 0, 1);
        Assert.Contains("unstable: c has grown", Assert.Throws<RunFailedException>(() => Solver.Run(Carried, [.. noise, "time.cfl=1.4"])).Message);
    }

    [Fact]
    public void Ranks_and_a_restart_change_no_bit()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("river.toml", River), results = folder.File("out");
        Hpcdg.RunCase(3, file, results, "time.end=60").Expect(0);
        Hpcdg.RunCase(2, file, results, "--restart=latest").Expect(0);
        Assert.Equal(Solver.Run(River).Stations, File.ReadAllText(Path.Combine(results, "stations.csv")));
    }

    [Fact]
    public void VTK_finds_the_exact_polynomial_between_the_nodes_at_degrees_0_to_15()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("curves.toml", """
            definitions = { n = "x - mod(x, 1)", r = "2 * mod(x, 1) - 1" }
            mesh.grid = { x = [0, 16], cells = 16 }
            space.order = "n"
            time.end = 1
            transport = { velocity = [0], species.c.initial = "cos(n * atan2(sqrt(1 - r^2), r))" }
            """);
        Solver.Run(file, new RunRequest(folder.File("out"), null, false));
        Command.Run("/usr/bin/python3", Repository.File("tests/HpcDg.Tests/Output/read_curves.py"), folder.File("out/fields/fields-000000.hdf")).Expect(0);
    }

    [Theory]
    [InlineData("transport.velocity=[1,0]", "one number or formula")]
    [InlineData("transport.streamfunction=y", "cannot be given in one dimension")]
    [InlineData("output.stations.a=[0.5,0]", "a list of one number")]
    [InlineData("output.stations.a=[1.5]", "station 'a' at x = 1.5 is outside")]
    [InlineData("mesh.grid.cells=[4,4]", "needs the key 'y'")]
    [InlineData("mesh.grid.shape=quad", "needs the key 'y'")]
    [InlineData("mesh.grid.periodic=['y']", "needs the key 'y'")]
    [InlineData("mesh.projection={lon=0,lat=0}", "needs the key 'y'")]
    [InlineData("mesh.grid={x=[0,1],y=[0,1],cells=[2,2],shape='interval'}", "in a grid with 'y'")]
    [InlineData("mesh.grid.x=[1e16,1.0000000000000004e16]", "has no length")]
    [InlineData("transport.species.c.boundary.top.value=1", "unknown boundary 'top'")]
    [InlineData("transport.species.c.initial=sqrt(0.9-x)", "element 7 near x = 0.9375")]
    public void What_one_dimension_cannot_hold_is_refused(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Carried, change)).Message);
}
