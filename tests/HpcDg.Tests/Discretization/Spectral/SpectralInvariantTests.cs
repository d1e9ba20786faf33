using CsCheck;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

public class SpectralInvariantTests
{
    /// <summary>The noise holds every mode that the mesh has. The flow crosses the boundaries.</summary>
    const string Stirred = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [3, 4] }
        space = { method = "sem", order = 3 }
        time.end = 1
        transport.streamfunction = "sin(3 * x + 1) * cos(4 * y)"
        transport.species.one.initial = 1
        transport.species.noise = { initial = "sin(1e5 * (x + 2 * y^2 + 3 * z^3))", inflow = 0, exact = 0 }
        """;

    const string Cube = "mesh.grid={x=[0,1],y=[0,1],z=[0,1],cells=[2,3,2]}";

    [Theory]
    [InlineData(null, "transport.streamfunction=abs(sin(3 * x * y - t * x))")]
    [InlineData(null, "transport.velocity=['sin(2 * x) * cos(3 * y) * cos(t)', '0.3 - 2 / 3 * cos(2 * x) * sin(3 * y) * cos(t)']")]
    [InlineData(null, "transport.velocity=['x * cos(x * y * t)', '-y * cos(x * y * t)']")]
    [InlineData(null, "transport.streamfunction={potential={top=1,bottom='x^2'}}")]
    [InlineData(Cube, "transport.velocity=['sin(2 * x) * cos(y + z)', '-cos(2 * x) * sin(y + z)', '-cos(2 * x) * sin(y + z)']")]
    [InlineData(Cube, "transport.streamfunction=sin(3 * x + z) * cos(4 * y * z)")]
    public void A_flow_without_divergence_keeps_a_uniform_tracer_and_closes_the_budgets(string? grid, string flow)
    {
        using var skewed = new SkewedMesh(CellMix.Quads, 3);
        Results run = Solver.Run(Stirred, grid ?? skewed.Override, flow, "time.end=0.3", "space.filter=true");
        Assert.InRange(run.Departure("one", 1), 0, 1e-12);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void The_automatic_step_lets_no_mode_grow()
    {
        using var skewed = new SkewedMesh(CellMix.Quads, 3, height: 0.3, grading: 4);
        string[] meshes = [skewed.Override, "mesh.grid.cells=[1,1]", "mesh.grid.periodic=['x','y']"];
        var choices = Gen.Select(Gen.OneOfConst(meshes), Gen.OneOfConst(1, 2, 3, 7), Gen.OneOfConst("ssprk3", "lsrk4", "ssprk2"), Gen.OneOfConst(0, 1e-3, 0.05));
        choices.Check(24, sample =>
        {
            (string mesh, int order, string scheme, double diffusivity) = sample;
            string[] held = mesh == meshes[2] ? [] : ["transport.species.noise.boundary={left.value=0,top.value=0}"];
            Results run = Solver.Run(
                Stirred, [mesh, $"space.order={order}", $"time={{end={(order > 3 ? 0.2 : 3)},cfl=1,scheme='{scheme}'}}",
                    "transport.velocity=[1,0.6]", $"transport.diffusivity={diffusivity}", .. held]);
            Assert.InRange(run.Error("noise"), 0, 1);
        });
    }

    [Fact]
    public void Advection_that_the_mesh_does_not_resolve_adds_no_variance()
    {
        Results run = Solver.Run(
            Stirred, "transport.velocity=['sin(3 * pi * x) * cos(2 * pi * y)', '-1.5 * cos(3 * pi * x) * sin(2 * pi * y)']", "time.end=200");
        Assert.InRange(run.Error("noise"), 0.01, 0.75);
    }

    [Fact]
    public void The_filter_takes_away_noise() =>
        Assert.InRange(Solver.Run(Stirred, "space.filter=36", "time.end=0.01").Error("noise"), 0, 0.9 * Solver.Run(Stirred, "time.end=0.01").Error("noise"));

    [Theory]
    [InlineData("mesh.grid.shape=triangle", "takes no triangles")]
    [InlineData("space.order=0", "space.order must be at least 1")]
    [InlineData("space.order=2 + (x > 0.5)", "space.order must be one number")]
    [InlineData("space.flux=rusanov", "space.flux cannot be given")]
    [InlineData("space.diffusion=ip", "space.diffusion cannot be given")]
    [InlineData("space.integration=quadrature", "space.integration cannot be given")]
    [InlineData("space.form=strong", "space.form cannot be given")]
    [InlineData("space.limiter=fct", "space.limiter = \"fct\"")]
    [InlineData("transport.diffusivity=x - 0.5", "transport.diffusivity is negative")]
    [InlineData("transport.species.one.initial=sqrt(x - 0.5)", "one.initial is not finite")]
    public void What_makes_no_sense_is_refused_by_name(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Stirred, change)).Message);
}
