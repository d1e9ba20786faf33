using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

public class SpectralBoundsTests
{
    const string Slab = """
        mesh.grid = { x = [-1, 1], y = [-1, 1], cells = [8, 8] }
        space = { method = "sem", order = 4, limiter = "bounds" }
        time.end = 1
        transport.streamfunction = "cos(pi * x / 2) * cos(pi * y / 2)"
        transport.species.c.initial = "(abs(x - 0.3) < 0.22) * (abs(y) < 0.33) * (z < 0.6)"
        """;

    [Theory]
    [InlineData("time.scheme=lsrk4")]
    [InlineData("time={end=1,dt=0.25,scheme='theta'}")]
    [InlineData("mesh.grid={x=[-1,1],y=[-1,1],z=[0,1],cells=[4,4,2]}")]
    public void A_slab_that_would_ring_stays_in_bounds_and_loses_no_mass(string change)
    {
        Results run = Solver.Run(Slab, change);
        Assert.InRange(Solver.Run(Slab, change, "space.limiter=none")["c"].Min, -1, -0.05);
        Assert.InRange(run["c"].Min, 0, 1e-3);
        Assert.InRange(run["c"].Max, 0.7, 1);
        Assert.Equal(run.Budget("c").Initial, run.Budget("c").Final, 1e-14);
    }

    /// <summary>No node is at a crest at first, so the bounds must be those of the formula.</summary>
    [Fact]
    public void A_smooth_wave_that_touches_both_bounds_keeps_its_accuracy_in_three_dimensions()
    {
        const string Wave = """
            mesh.grid = { x = [0, 1], y = [0, 1], z = [0, 1], cells = [3, 3, 3], periodic = ["x", "y", "z"] }
            definitions.c0 = "sin(2 * pi * (x - t) + 0.1) * sin(2 * pi * (y - t) + 0.2) * sin(2 * pi * (z - t) + 0.3)"
            space.order = 7
            time = { end = 0.1, cfl = 0.3 }
            transport = { velocity = [1, 1, 1], species.c = { initial = "c0", exact = "c0" } }
            """;
        Assert.InRange(Solver.Run(Wave, "space.limiter=bounds").Error("c"), 0, 1.5 * Solver.Run(Wave).Error("c"));
    }

    [Fact]
    public void An_inflow_that_grows_widens_the_bounds_and_a_sink_stops_at_zero()
    {
        Results run = Solver.Run(
            Slab, "mesh.grid={x=[0,1],y=[0,1],z=[0,1],cells=[4,1,1]}",
            "transport={velocity=[1,0,0],species={c={inflow='t * (1 + z)'},d={initial='x',source=-5}}}");
        Assert.Equal(2, run["c"].Max, 0.01);
        Assert.Equal(0, run["d"].Min);
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }
}
