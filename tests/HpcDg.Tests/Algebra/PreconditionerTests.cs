using HpcDg.Algebra;
using HpcDg.Algebra.Preconditioners;
using HpcDg.Parallel;
using HpcDg.Ranks;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Tests.Algebra;

public class PreconditionerTests
{
    static readonly SingleRank Alone = new();

    [Fact]
    public void Classical_preconditioners_invert_their_textbook_matrices()
    {
        var system = new RandomSystem(Alone, seed: 7, symmetric: false);
        Matrix<double> a = Columns(system.Matrix.Length, (x, y) => system.Matrix.Multiply(x, y));
        int[] points = [.. Enumerable.Range(0, a.RowCount)];
        int[] blocks = [.. system.Matrix.Rows.SelectMany((row, k) => row.Unknowns.Select(_ => k))];
        AssertClose(Part(points, 0), Inverted(PreconditionerKind.Jacobi));
        AssertClose(Part(blocks, 0), Inverted(PreconditionerKind.BlockJacobi));
        AssertClose(Sweeps(points), Inverted(PreconditionerKind.GaussSeidel));
        AssertClose(Sweeps(blocks), Inverted(PreconditionerKind.BlockGaussSeidel));
        AssertClose(a, Inverted(PreconditionerKind.Ilut));

        // ILU(0) agrees with the matrix on its pattern, and only there.
        Matrix<double> incomplete = Inverted(PreconditionerKind.Ilu0);
        AssertClose(a, incomplete.PointwiseMultiply(a.PointwiseSign().PointwiseAbs()));
        Assert.True((incomplete - a).InfinityNorm() > 1e-2);

        Matrix<double> Part(int[] groups, int side) => a.MapIndexed((i, j, value) => Math.Sign(groups[j] - groups[i]) == side ? value : 0);

        Matrix<double> Sweeps(int[] groups) =>
            (Part(groups, 0) + Part(groups, -1)) * Part(groups, 0).Inverse() * (Part(groups, 0) + Part(groups, 1));

        Matrix<double> Inverted(PreconditionerKind kind)
        {
            var solver = new LinearSolver(system.Matrix, new() { Preconditioner = kind, DropTolerance = 0 });
            return Columns(a.RowCount, (x, y) => solver.Precondition(x, y)).Inverse();
        }

        static void AssertClose(Matrix<double> expected, Matrix<double> actual) =>
            Assert.InRange((expected - actual).InfinityNorm(), 0, 1e-5);
    }

    [Fact]
    public void Multigrid_needs_few_iterations_on_a_mesh_and_on_16_times_its_elements()
    {
        Assert.All(Solving.MultigridIterations(Alone, n: 12), count => Assert.InRange(count, 1, 12));
        Assert.All(Solving.MultigridIterations(Alone, n: 48), count => Assert.InRange(count, 1, 20));
    }

    [Theory]
    [InlineData(0, "Gmres")]
    [InlineData(1, "Qmr")]
    [InlineData(1, "Cg")]
    public void Multigrid_solves_steady_diffusion_through_algebraic_levels(int order, string method)
    {
        var problem = new ModelProblem(50, order, "none", 1, double.PositiveInfinity) { HeldWalls = true };
        (BlockMatrix matrix, double[] b) = problem.Assemble(Alone);
        var solver = new LinearSolver(matrix, new() { Method = Enum.Parse<SolverMethod>(method) });
        Assert.InRange(solver.Solve(b, new double[b.Length]).Iterations, 1, 20);
    }

    [Fact]
    public void A_slow_preconditioner_gives_way_to_its_reserve_only_while_that_is_faster()
    {
        Identity first = new(), reserve = new();
        var contest = new Contest(first, reserve);
        contest.Record(reduction: 1e-8, iterations: 30);
        Assert.Same(first, contest.Leader);
        contest.Record(reduction: 0.1, iterations: 30);
        Assert.Same(reserve, contest.Leader);
        contest.Record(reduction: 0.5, iterations: 30);
        Assert.Same(first, contest.Leader);
    }

    static Matrix<double> Columns(int size, Action<double[], double[]> map) =>
        CreateMatrix.DenseOfColumnArrays(CreateMatrix.DenseIdentity<double>(size).ToColumnArrays().Select(unit =>
        {
            var column = new double[size];
            map(unit, column);
            return column;
        }));
}
