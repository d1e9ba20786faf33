using HpcDg.Algebra;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Discretization.Hybrid.HdgCases;

namespace HpcDg.Tests.Discretization.Hybrid;

public class HdgInvariantTests
{
    const string Sloshing = """
        [mesh]
        grid = { x = [0, 1], y = [0, 1], cells = [4, 4] }
        [space]
        order = 3
        diffusion = "hdg"
        [time]
        end = 0.05
        [water]
        depth = "1 + 0.5 * x * y"
        initial.eta = "0.1 * cos(pi * x)"
        [transport]
        diffusivity = "0.1 + 0.1 * y"
        [transport.species]
        uniform.initial = 3
        c = { initial = "cos(pi * x) * cos(pi * y)", boundary = { left.flux = "0.1 * t", top.value = "-cos(pi * x)" } }
        [output]
        stations = { a = [0.31, 0.42], b = [0.1, 0.77] }
        """;

    [Fact]
    public void Diffusion_gives_a_symmetric_positive_matrix_that_conjugate_gradients_solve()
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4);
        using var folder = new TemporaryFolder();
        string[] overrides = ["mesh={}", mesh.Override, "space.order=if(x < 0.5, 2, 4)", "definitions.speed=0"];
        using var simulation =
            new Simulation(CaseReader.Read(folder.Write("case.toml", Manufactured), overrides), new SingleRank(), _ => { });
        BlockMatrix matrix = simulation.FirstSystem().Matrix;
        var random = new Random(1);
        double[] x = [.. Enumerable.Range(0, matrix.Length).Select(_ => random.NextDouble() - 0.5)];
        double[] y = new double[x.Length], z = new double[x.Length];
        matrix.Multiply(x, y);
        matrix.MultiplyTransposed(x, z);
        Assert.Equal(y, z, (a, b) => Math.Abs(a - b) <= 1e-12 * y.Max());
        Assert.True(x.Zip(y, (a, b) => a * b).Sum() > 0);
        Solver.Run(Manufactured, [.. overrides, "solver.method=cg"]).AssertStations(Solver.Run(Manufactured, overrides).Stations, 1e-8);
    }

    [Theory]
    [InlineData("mesh.grid.shape=triangle")]
    [InlineData("mesh.grid.shape=quad", "transport.streamfunction=y", "mesh.grid.periodic=['x']")]
    [InlineData("mesh.grid.shape=quad", "transport.streamfunction=t * (y - 2 * x)", "transport.species.c.inflow=2 + y")]
    [InlineData(
        "mesh.grid={ x = [0, 1], y = [0, 1], cells = [1, 1], shape = 'quad', periodic = ['x', 'y'] }", "transport.streamfunction=y - 2 * x")]
    public void Pure_advection_is_upwind_DG(params string[] overrides)
    {
        string[] advection = ["transport.diffusivity=0", .. overrides];
        Solver.Run(Stirred, advection).AssertStations(Solver.Run(Stirred, [.. advection, "space.diffusion=ip"]).Stations, 1e-8);
    }

    [Theory]
    [InlineData("time.scheme=tr-bdf2")]
    [InlineData("time={ end = 4000, dt = 2000, scheme = 'backward-euler' }")]
    [InlineData("time={ end = 0.05, scheme = 'imex' }")]
    [InlineData("time={ end = 0.05, scheme = 'ssprk3' }")]
    [InlineData("space.order=if(x < 0.5, 0, if(y < 0.5, 2, 3))", "transport.streamfunction=x * (1 - x) * y * (1 - y)")]
    [InlineData("transport.diffusivity=if(x < 0.5, 0, t)")]
    public void A_closed_domain_keeps_its_total(params string[] overrides)
    {
        Results run = Solver.Run(Stirred, overrides);
        Assert.Equal(run.Budget("c").Initial, run.Budget("c").Final, 1e-8);
        Assert.InRange(run.Imbalance, 0, 1e-9);
    }

    [Fact]
    public void A_uniform_tracer_stays_uniform() =>
        Assert.InRange(Solver.Run(Stirred, "transport.species.c.initial=3").Departure("c", 3), 0, 1e-12);

    [Theory]
    [InlineData("imex", "triangle")]
    [InlineData("imex", "quad")]
    [InlineData("lsrk4", "triangle")]
    public void In_moving_water_it_agrees_with_IP_and_keeps_its_budgets(string scheme, string shape)
    {
        string[] overrides = [$"time.scheme={scheme}", $"mesh.grid.shape={shape}", "time.dt=0.001"];
        Results run = Solver.Run(Sloshing, overrides);
        run.AssertStations(Solver.Run(Sloshing, [.. overrides, "space.diffusion=ip"]).Stations, 3e-3);
        Assert.InRange(run.Departure("uniform", 3), 0, 1e-11);
        Assert.InRange(run.Imbalance, 0, 1e-9);
    }

    [Fact]
    public void Results_do_not_depend_on_units() => Assert.Equal(
        Solver.Run(Stirred).Series("a.c"),
        Solver.Run(
            Stirred, "mesh.grid={ x = [0, 1e4], y = [0, 1e4], cells = [5, 5] }", "time.end=4e5", "time.dt=1e5",
            "output.stations={ a = [3100, 4200] }",
            "transport.streamfunction=100 * sin(pi * x / 1e4) * sin(pi * y / 1e4) / pi", "transport.diffusivity=1",
            "transport.species.c.initial=1 + exp(-20 * ((x / 1e4 - 0.4)^2 + (y / 1e4 - 0.6)^2))").Series("a.c"),
        (a, b) => Math.Abs(a - b) < 1e-9);

    [Theory]
    [InlineData(CellMix.Triangles, 0)]
    [InlineData(CellMix.Quads, 1)]
    [InlineData(CellMix.Mixed, 4)]
    public void The_explicit_step_is_stable(CellMix mix, int order)
    {
        using var mesh = new SkewedMesh(mix, 3);
        Results run = Solver.Run(
            Stirred, "mesh={}", mesh.Override, $"space.order={order}", "transport.streamfunction=0", "transport.diffusivity=1",
            $"time={{ end = {1 / Math.Pow(order + 1, 4)}, cfl = 1, scheme = 'ssprk3' }}", "transport.species.c.initial=sin(1000 * x * y)");
        Assert.InRange(run.Departure("c", 0), 0, 1);
    }

    /// <summary>2 c and d settle at d / c^2 = 500, with c + 2 d = 1.</summary>
    [Fact]
    public void Stiff_nonlinear_reactions_converge_to_their_balance()
    {
        Results run = Solver.Run(
            Stirred, "transport.reactions=['2 c -> d : 5e4', 'd -> 2 c : 100']",
            "transport.species={ c.initial = '1 + 0.5 * cos(pi * x)', d = {} }",
            "transport.diffusivity=1", "time={ end = 40, dt = 5, scheme = 'backward-euler' }", "space.order=2");
        Assert.InRange(run.Departure("c", (Math.Sqrt(4001) - 1) / 2000), 0, 1e-7);
        Assert.InRange(run.Imbalance, 0, 1e-7);
    }

    [Theory]
    [InlineData("tr-bdf2")]
    [InlineData("ssprk3")]
    public void Steps_allocate_nothing(string scheme) =>
        Assert.InRange(Solver.Run(Stirred, $"time={{ end = 0.05, dt = 0.005, scheme = '{scheme}' }}").Record.AllocatingSteps, 0, 2);

    [Fact]
    public void One_element_with_values_all_round_has_no_trace_to_solve_for() =>
        Assert.InRange(OnGrid("quad", 1, "space.order=9", "transport.species.c.boundary.right={ value = 'known' }").Error("c"), 0, 1e-6);

    [Theory]
    [InlineData(Sloshing, "cannot step [water] implicitly", "time.scheme=tr-bdf2")]
    [InlineData(Stirred, "space.integration cannot be given", "space.integration=quadrature-free")]
    [InlineData(Stirred, "diffusivity", "transport.diffusivity=x - 0.5")]
    public void What_it_cannot_do_is_refused_by_name(string text, string cause, string setting) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Solver.Run(text, setting)).Message);

    [Theory]
    [InlineData("transport.diffusivity=0.01")]
    [InlineData("transport.streamfunction=0", "transport.species.c.boundary.left.flux=1")]
    [InlineData("transport.streamfunction=0", "transport.diffusivity=0")]
    [InlineData("transport.reactions=['c -> d : 2', 'd -> c : 1']", "transport.species.d={}")]
    public void A_steady_state_that_is_not_unique_fails(params string[] overrides) =>
        Assert.Contains(
            "singular", Assert.Throws<RunFailedException>(() => Solver.Run(Stirred, ["time={ steady = true }", .. overrides])).Message);
}
