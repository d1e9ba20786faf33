using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

public class SpectralImplicitTests
{
    const string Steady = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [3, 3] }
        space = { method = "sem", order = 4 }
        time.steady = true
        transport.diffusivity = 1
        transport.species.c = { source = "-2 - 6 * y", exact = "x^2 + y^3", boundary = { left.value = "y^3", right.flux = 2, top.value = "1 + x^2" } }
        """;

    [Theory]
    [InlineData("backward-euler", 1)]
    [InlineData("theta", 2)]
    [InlineData("tr-bdf2", 2)]
    [InlineData("imex", 2)]
    public void A_scheme_has_its_order_and_closes_the_budget_to_rounding(string scheme, int order)
    {
        Results[] runs = [.. ((double[])[0.004, 0.002]).Select(step => Waves.Run(2, 2, 8, $"time={{end=0.04,dt={step},scheme='{scheme}'}}"))];
        Assert.Equal(order, Math.Log2(runs[0].Error("c") / runs[1].Error("c")), 0.25);
        Assert.InRange(runs[1].Imbalance, 0, 1e-13);
    }

    [Theory]
    [InlineData("method='direct'")]
    [InlineData("method='cg'")]
    [InlineData("method='cg',preconditioner='jacobi'")]
    [InlineData("method='qmr',preconditioner='ilu0'")]
    [InlineData("method='bicgstab',preconditioner='gauss-seidel'")]
    [InlineData("preconditioner='none'")]
    [InlineData("preconditioner='ilut'")]
    [InlineData("preconditioner='block-jacobi'")]
    [InlineData("preconditioner='block-gauss-seidel'")]
    [InlineData("preconditioner='block-ilu'")]
    public void Every_solver_finds_a_polynomial(string solver) => Assert.InRange(Solver.Run(Steady, $"solver={{{solver}}}").Error("c"), 0, 1e-8);

    [Theory]
    [InlineData(4, 2)]
    [InlineData(2, 6)]
    [InlineData(1, 12)]
    public void Multigrid_takes_few_iterations_in_three_dimensions_at_any_order(int cells, int order)
    {
        Results run = Solver.Run(
            Steady, $"mesh.grid={{x=[0,1],y=[0,1],z=[0,1],cells=[{cells},{cells},{cells}]}}", $"space.order={order}");
        Assert.InRange(run.Error("c"), 0, order > 2 ? 1e-8 : 1e-2);
        Assert.InRange(run.Summary.Solver.Value.IterationsMax, 1, 20);
    }

    [Fact]
    public void Advection_alone_has_a_steady_state_on_skewed_quads()
    {
        using var skewed = new SkewedMesh(CellMix.Quads, 4);
        Results run = Solver.Run(
            Steady, skewed.Override, "transport={velocity=[2,1],species.c={inflow='(x - 2 * y)^2',exact='(x - 2 * y)^2'}}");
        Assert.InRange(run.Error("c"), 0, 1e-8);
    }

    /// <summary>Newton's method doubles its digits only if the Jacobian is exact.</summary>
    [Fact]
    public void Coupled_nonlinear_species_settle_in_a_few_solves()
    {
        Results run = Solver.Run(
            Steady, "transport={diffusivity=0.1,reactions=['2 a -> b : 1']}",
            "transport.species.a={initial=1,source='2 * (1 + x)^2',exact='1 + x',boundary={left.value=1,right.value=2}}",
            "transport.species.b={source='-b',exact='(1 + x)^2 + 0.2',boundary={left.value=1.2,right.value=4.2}}");
        Assert.InRange(Math.Max(run.Error("a"), run.Error("b")), 0, 1e-9);
        Assert.InRange(run.Summary.Solver.Value.Solves, 2, 9);
    }

    [Theory]
    [InlineData("transport.velocity=[1, 0, 'cos(9 * t)']")]
    [InlineData("transport.diffusivity=kappa * (1 + 5 * t * y)")]
    public void Coefficients_that_change_are_followed(string change)
    {
        string[] changing = [change, "output.stations.p=[0.4,0.3,0.2]"];
        Results solved = Waves.Run(3, 1, 4, [.. changing, "time={end=0.2,dt=0.004,scheme='tr-bdf2'}"]);
        solved.AssertStations(Waves.Run(3, 1, 4, [.. changing, "time.end=0.2"]).Stations, 1e-3);
        Assert.InRange(solved.Summary.Solver.Value.Solves, 1, 2 * solved.Summary.Steps);
    }

    [Fact]
    public void A_closed_box_has_no_one_steady_state() =>
        Assert.Contains("singular", Assert.Throws<RunFailedException>(() => Solver.Run(Steady, "transport.species.c={initial='x'}")).Message);
}
