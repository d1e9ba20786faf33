using CsCheck;
using HpcDg.Algebra;
using HpcDg.Parallel;
using HpcDg.Ranks;
using HpcDg.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Tests.Algebra;

public class SolverTests
{
    static readonly SingleRank Alone = new();

    [Fact]
    public void Products_match_dense_ones() => Seeded.Check(Gen.Int, 10, seed => Solving.ProductsMatchDenseOnes(Alone, seed));

    [Fact]
    public void Every_method_solves_with_every_preconditioner_and_allocates_nothing() => Solving.EveryMethodSolves(Alone);

    [Fact]
    public void A_failure_names_its_cause_and_the_residual() => Solving.FailuresReachAllRanks(Alone);

    [Fact]
    public void Four_ranks_solve_fail_and_export_as_one_does()
    {
        using TemporaryFolder alone = new(), shared = new();
        string counts = Mpiexec.Scenario(4, "Solving.Everything", shared.Root).Expect(0).Output;
        Assert.All(Solving.MultigridIterations(Alone, n: 12).Zip(counts.Split(' ').Select(int.Parse)),
            pair => Assert.InRange(pair.Second, 1, pair.First + 2));
        Solving.Export(Alone, alone.Root);
        Assert.All(["A.mtx", "b.mtx"], name => Assert.Equal(File.ReadAllText(alone.File(name)), File.ReadAllText(shared.File(name))));
    }

    [Fact]
    public void An_exported_system_reads_back_exactly()
    {
        using var folder = new TemporaryFolder();
        Solving.Export(Alone, folder.Root);
        var system = new RandomSystem(Alone, seed: 3, symmetric: false);
        double[][] a = Numbers("A.mtx"), b = Numbers("b.mtx");
        Assert.Equal([system.Dense.RowCount, system.Dense.RowCount, a.Length - 1], a[0]);
        IEnumerable<(int, int, double)> entries = a[1..].Select(line => ((int)line[0] - 1, (int)line[1] - 1, line[2]));
        Assert.Equal(system.Dense, CreateMatrix.DenseOfIndexed((int)a[0][0], (int)a[0][1], entries));
        Assert.Equal([system.Solution.Count, 1, .. system.Solution], b.SelectMany(line => line));

        double[][] Numbers(string name) =>
            [.. File.ReadLines(folder.File(name)).Where(line => line[0] != '%')
                .Select(line => line.Split(' ').Select(double.Parse).ToArray())];
    }

    [Fact]
    public void Statistics_and_history_hold_the_true_residual()
    {
        var system = new RandomSystem(Alone, seed: 4, symmetric: false);
        var solver = new LinearSolver(system.Matrix, new() { Preconditioner = PreconditionerKind.Jacobi, Tolerance = 1e-6 })
        {
            History = [],
            Statistics = new(Solves: 1, Iterations: 2, IterationsMax: 2, ResidualMax: 1e-12),
        };
        double[] b = system.Mine(system.Solution), x = new double[b.Length], image = new double[b.Length];
        Solved solved = solver.Solve(b, x);
        system.Matrix.Multiply(x, image);
        Assert.Equal((CreateVector.Dense(b) - CreateVector.Dense(image)).L2Norm() / system.Solution.L2Norm(), solved.Residual, 1e-14);
        Assert.Equal((solved.Iterations + 1, 1, solved.Residual), (solver.History.Count, solver.History[0], solver.History[^1]));
        Assert.Equal(new(2, 2 + solved.Iterations, solved.Iterations, solved.Residual), solver.Statistics);
        Assert.Equal(0, solver.Solve(b, x).Iterations);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_answer_scales_with_the_right_hand_side_whatever_the_guess(double scale)
    {
        var system = new RandomSystem(Alone, seed: 5, symmetric: false);
        double[] x = [.. system.Solution.Select(_ => double.NaN)];
        new LinearSolver(system.Matrix, new()).Solve(system.Mine(scale * (system.Dense * system.Solution)), x);
        Assert.All(system.Mine(system.Solution).Zip(x), pair => Assert.Equal(scale * pair.First, pair.Second, scale * 1e-8));
    }

    [Fact]
    public void New_values_get_new_factors()
    {
        var system = new RandomSystem(Alone, seed: 6, symmetric: false);
        var solver = new LinearSolver(system.Matrix, new() { Method = SolverMethod.Direct });
        double[] b = system.Mine(system.Solution);
        solver.Solve(b, new double[b.Length]);
        system.Matrix.Block(0, system.Matrix.Rows[0].Number)[0, 0] += 100;
        Assert.Equal(1, solver.Solve(b, new double[b.Length]).Iterations);
    }
}
