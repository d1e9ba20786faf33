using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time;

public class SteppingTests
{
    /// <summary>A nonlinear equation that depends on time, so that every order condition counts.</summary>
    const string Tank = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [1, 1] }
        space.order = 0
        time.end = 1
        transport.velocity = [0, 0]
        transport.species.c = { initial = "1 / (2 + sin(t))", source = "-cos(t) * c^2", exact = "1 / (2 + sin(t))" }
        output.stations.here = [0.5, 0.5]
        """;

    [Theory]
    [InlineData("euler", 1)]
    [InlineData("ssprk2", 2)]
    [InlineData("ssprk3", 3)]
    [InlineData("lsrk4", 4)]
    public void Each_scheme_has_its_order_and_closes_the_budget(string scheme, int order)
    {
        Results coarse = Solver.Run(Tank, $"time.scheme={scheme}", "time.dt=0.02"), fine = Solver.Run(Tank, $"time.scheme={scheme}", "time.dt=0.01");
        Assert.Equal((50, 100), (coarse.Summary.Steps, fine.Summary.Steps));
        Assert.Equal(order, Math.Log2(coarse.Error("c") / fine.Error("c")), 0.1);
        Assert.InRange(fine.Imbalance, 0, 1e-14);
    }

    [Theory]
    [InlineData(0, 1, 0.1, "time.dt=0.03")]
    [InlineData(-0.7, 0.45, 0.3, "time.cfl=0.5")]
    [InlineData(1e6, 1e6 + 1, 1.0 / 3, "time.dt=1")]
    public void Steps_land_exactly_on_the_output_times(double start, double end, double every, string step)
    {
        Results run = Solver.Run(Tank, $"time.start={start}", $"time.end={end}", $"output.station_every={every}", "output.every=0.25", step);
        Assert.Equal([.. Enumerable.Range(0, 11).Select(k => start + k * every).Where(time => time < end - 1e-9), end], run.Series("time"));
        Assert.InRange(run.Error("c"), 0, 1e-2);
    }

    [Fact]
    public void The_step_shortens_as_a_current_gathers_speed()
    {
        const string Blown = """
            mesh.grid = { x = [0, 1], y = [0, 1], cells = [8, 2], periodic = ["x"] }
            time.end = 5
            water = { gravity = 1, density = 1, depth = 1, wind_stress = [1, 0], initial.eta = "1e-3 * sin(2 * pi * x)" }
            """;
        Results run = Solver.Run(Blown);
        Assert.Equal(5, run["u"].Mean, 1e-3);
        Assert.Throws<RunFailedException>(() => Solver.Run(Blown, $"time.dt={5.0 / Solver.Run(Blown, "water.wind_stress=[0,0]").Summary.Steps}"));
    }

    [Fact]
    public void A_solution_that_blows_up_is_reported_at_its_time()
    {
        var failure = Assert.Throws<RunFailedException>(() => Solver.Run(Tank, "transport.species.c={ initial = 2, source = 'c^2' }"));
        Assert.Matches(@"^Run failed at t = 0\.(500|499)\d* s: .* element 0 ", failure.Message);
    }

    [Fact]
    public void A_run_that_is_ended_early_and_continued_takes_the_same_steps()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("case.toml", $"{Tank}\noutput.station_every = 0.25");
        Solver.Run(file, new RunRequest(folder.File("out"), null, false), "time.end=0.5");
        Assert.Equal(Solver.Run(File.ReadAllText(file)).Stations, Solver.Run(file, new RunRequest(folder.File("out"), "latest", false)).Stations);
    }
}
