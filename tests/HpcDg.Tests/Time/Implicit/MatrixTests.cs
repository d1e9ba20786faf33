using CsCheck;
using HpcDg.Algebra;
using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time.Implicit;

public sealed class MatrixTests : IDisposable
{
    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_assembled_matrix_acts_as_the_operator_does() => Seeded.Check(
        Gen.Select(
            Gen.Enum<CellMix>(), Gen.OneOfConst("ip", "ldg", "cdg"), Gen.OneOfConst("0", "1", "3", "if(x < 0.5, 1, 2)"),
            Gen.OneOfConst("quadrature", "quadrature-free"), Gen.Int[1, 4], Gen.Int),
        count: 16,
        sample =>
        {
            (CellMix mix, string diffusion, string order, string integration, int cells, int seed) = sample;
            using var mesh = new SkewedMesh(mix, cells);
            using Simulation run = Open(Samples.Quadratic, [
                .. Samples.Steady, mesh.Override, $"space.diffusion={diffusion}", $"space.order={order}", $"space.integration={integration}",
                "transport.velocity=['sin(5 * y)', 'x - 0.4']", "transport.species.d={}", "transport.reactions=['c -> 2 d : 1 + x']"]);
            LinearSystem system = run.FirstSystem();
            var random = new Random(seed);
            double[] x = [.. system.RightHandSide.Select(_ => random.NextDouble() - 0.5)], expected = [.. system.RightHandSide];
            system.Matrix.AddProduct(-1, x, expected);

            // The right-hand side of a steady problem is the operator's rates, so moving the state by x must take A x off it.
            var solution = (DgSolution)run.Solution;
            new ModalBasis(solution.Space, solution.Work).Add(1, x, [0, 1], solution.State);
            double size = expected.Max(Math.Abs);
            Assert.Equal(expected, run.FirstSystem().RightHandSide, (a, b) => Math.Abs(a - b) <= 1e-12 * size);
        });

    [Theory]
    [InlineData("ip")]
    [InlineData("ldg")]
    [InlineData("cdg")]
    public void Diffusion_is_symmetric(string diffusion)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 3);
        using Simulation run = Open(Samples.Closed, mesh.Override, $"space.diffusion={diffusion}", "time.scheme=tr-bdf2", "time.dt=0.1");
        BlockMatrix matrix = run.FirstSystem().Matrix;
        double[] x = [.. Enumerable.Range(0, matrix.Length).Select(k => Math.Sin(k * k))], left = new double[x.Length], right = new double[x.Length];
        matrix.Multiply(x, left);
        matrix.AddProduct(1, x, right, transposed: true);
        double size = left.Max(Math.Abs);
        Assert.Equal(left, right, (a, b) => Math.Abs(a - b) <= 1e-12 * size);
    }

    [Fact]
    public void An_upwind_flux_has_no_block_downwind()
    {
        using Simulation run = Open(Samples.Closed, "time.steady=true", "transport.diffusivity=0", "transport.velocity=[2, 1]", "mesh.grid.shape=quad");
        Assert.Equal(16 + 2 * 12, run.FirstSystem().Matrix.Rows.Sum(row => row.Columns.Length));
    }

    [Theory]
    [InlineData("gmres")]
    [InlineData("bicgstab")]
    [InlineData("qmr")]
    [InlineData("cg")]
    public void Every_method_works_with_every_preconditioner(string method)
    {
        string[] step =
        [
            "time={ scheme = 'backward-euler', dt = 0.01, end = 0.01 }", "space.order=2", "transport.species.c.initial=exp(x * y^2 - x)",
            "output.stations.s=[0.1, 0.2]",
        ];
        string direct = Solver.Run(Samples.Closed, [.. step, "solver.method=direct"]).Stations;
        string[] preconditioners = ["none", "jacobi", "gauss-seidel", "ilu0", "ilut", "block-jacobi", "block-gauss-seidel", "block-ilu", "p-multigrid"];
        Results[] runs = [.. preconditioners.Select(name => Solver.Run(Samples.Closed, [.. step, $"solver.method={method}", $"solver.preconditioner={name}"]))];
        Assert.All(runs, run => run.AssertStations(direct, 1e-9));
        Assert.All(runs, run => Assert.InRange(run.Summary.Solver.Value.ResidualMax, 0, 1e-10));
        Assert.InRange(runs[^1].Summary.Solver.Value.IterationsMax, 1, runs[0].Summary.Solver.Value.IterationsMax / 3);
    }

    Simulation Open(string text, params string[] overrides) => new(CaseReader.Read(folder.Write("case.toml", text), overrides), new SingleRank(), _ => { });
}
