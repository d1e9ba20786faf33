using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time.Sisl;

public class SislTransportTests
{
    const string Line = """
        mesh.grid = { x = [0, 1], cells = [10] }
        space.order = 3
        time = { end = 1, scheme = "sisl", dt = 0.25 }
        transport.velocity = [1]
        """;

    const string Square = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [3, 3], shape = "quad", periodic = ["x", "y"] }
        space.order = 2
        time = { end = 1, scheme = "sisl", dt = 0.25 }
        transport.velocity = [1, 0]
        """;

    [Theory]
    [InlineData("1", "sin(5 * (x - t))", 1e-6)]
    [InlineData("1.7 + 9 * t", "sin(x - 1.7 * t - 4.5 * t^2)", 1e-4)]
    [InlineData("0.5 + x", "exp(-t) * cos((x + 0.5) * exp(-t))", 1e-3)]
    public void A_trajectory_that_leaves_the_mesh_takes_the_value_of_that_moment(string velocity, string exact, double allowed)
    {
        Results run = Solver.Run(Line, $"transport.velocity=['{velocity}']", $"transport.species.c={{initial='{exact}',inflow='{exact}',exact='{exact}'}}");
        Assert.InRange(run.Error("c"), 0, allowed);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void A_rotation_through_skewed_quads_converges_and_keeps_a_uniform_species()
    {
        const string Exact = "sin(3 * (x * cos(t) + y * sin(t)))";
        double Error(int cells)
        {
            using var mesh = new SkewedMesh(CellMix.Quads, cells);
            Results run = Solver.Run(
                Square, mesh.Override, "transport.streamfunction=-(x^2+y^2)/2", "transport.species.one={initial=1,inflow=1}",
                $"transport.species.c={{initial='{Exact}',inflow='{Exact}',exact='{Exact}'}}");
            Assert.InRange(run.Departure("one", 1) + run.Imbalance, 0, 1e-11);
            return run.Error("c");
        }
        Assert.InRange(Error(3) / Error(6), 4, 32);
    }

    [Theory]
    [InlineData(0.003, 0.11)]
    [InlineData(0.83, 2.05)]
    public void A_rough_field_does_not_grow_in_many_steps(double u, double v)
    {
        Results run = Solver.Run(Square, $"transport.velocity=[{u},{v}]", "time.dt=1", "time.end=400", "transport.species.c.initial=sin(977*x*y)");
        Assert.InRange(run.Departure("c", 0), 0, 1);
        Assert.InRange(Math.Abs(run.Budget("c").Final - run.Budget("c").Initial), 0, 1e-13);
    }

    [Fact]
    public void Diffusion_and_decay_are_split_off()
    {
        const string Exact = "2 * exp(-t) + exp(-(1 + 0.04 * pi^2) * t) * sin(2 * pi * (x - t))";
        Results run = Solver.Run(
            Line, "mesh.grid.periodic=['x']", $"transport.species.c={{initial='{Exact}',exact='{Exact}',diffusivity=0.01,source='-c'}}");
        Assert.InRange(run.Error("c"), 0, 1e-4);
        Assert.InRange(run.Imbalance, 0, 1e-11);
    }

    [Fact]
    public void A_step_without_end_is_refused() => Assert.Contains(
        "substeps", Assert.Throws<RunFailedException>(() => Solver.Run(Line, "transport.velocity=[1e9]", "transport.species.c.initial=1")).Message);
}
