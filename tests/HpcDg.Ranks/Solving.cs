using HpcDg.Algebra;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

/// <summary>Checks of the linear algebra that must hold on any number of ranks.</summary>
internal static class Solving
{
    /// <summary>All that runs under a launcher, in one start. The first rank prints the iterations of multigrid.</summary>
    public static void Everything(Communicator ranks, string folder)
    {
        ProductsMatchDenseOnes(ranks, seed: 1);
        EveryMethodSolves(ranks);
        FailuresReachAllRanks(ranks);
        Export(ranks, folder);
        int[] counts = MultigridIterations(ranks, n: 12);
        if (ranks.IsRoot) Console.WriteLine(string.Join(' ', counts));
    }

    public static void ProductsMatchDenseOnes(Communicator ranks, int seed)
    {
        var system = new RandomSystem(ranks, seed, symmetric: false);
        var y = new double[system.Matrix.Length];
        system.Matrix.Multiply(system.Mine(system.Solution), y);
        AssertClose(system.Mine(system.Dense * system.Solution), y, 1e-11);
        system.Matrix.MultiplyTransposed(system.Mine(system.Solution), y);
        AssertClose(system.Mine(system.Dense.Transpose() * system.Solution), y, 1e-11);
    }

    public static void EveryMethodSolves(Communicator ranks)
    {
        foreach (SolverMethod method in Enum.GetValues<SolverMethod>())
        {
            var system = new RandomSystem(ranks, seed: 2, symmetric: method == SolverMethod.Cg);
            double[] b = system.Mine(system.Dense * system.Solution), x = new double[b.Length];
            foreach (PreconditionerKind kind in method == SolverMethod.Direct ? [default] : Enum.GetValues<PreconditionerKind>())
            {
                var solver = new LinearSolver(system.Matrix, new() { Method = method, Preconditioner = kind, Restart = 8, Ell = 3 });
                Array.Clear(x);
                Assert.InRange(solver.Solve(b, x).Residual, 0, 1e-10);
                AssertClose(system.Mine(system.Solution), x, 1e-8);

                Array.Clear(x);
                long allocated = GC.GetAllocatedBytesForCurrentThread();
                solver.Solve(b, x);
                Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
            }
        }
    }

    public static void FailuresReachAllRanks(Communicator ranks)
    {
        // Diffusion alone, steady, between closed walls.
        (BlockMatrix singular, double[] load) = new ModelProblem(5, 2, "none", 1, double.PositiveInfinity).Assemble(ranks);
        foreach (SolverMethod method in Enum.GetValues<SolverMethod>()) Fails(singular, load, new() { Method = method }, "singular");

        (BlockMatrix matrix, double[] b) = new ModelProblem(5, 2, "channel", 1, 2000).Assemble(ranks);
        Fails(matrix, b, new() { Method = SolverMethod.Cg }, "needs a symmetric matrix");
        Fails(matrix, b, new() { Preconditioner = PreconditionerKind.None, MaxIterations = 7 }, "after 7 iterations");
        Fails(matrix, b, new() { Tolerance = 1e-18 }, "Set solver.tolerance = ");
        Fails(matrix, b, new() { Tolerance = 1e-18, Method = SolverMethod.Direct }, "Set solver.tolerance = ");

        bool last = ranks.Rank == ranks.Size - 1;
        Fails(matrix, [last ? double.NaN : b[0], .. b[1..]], new(), "not finite");
        if (last) matrix.Block(0, matrix.Rows[0].Number)[1, 1] = double.PositiveInfinity;
        Fails(matrix, b, new(), "not finite");
        foreach (BlockId column in last ? [.. matrix.Rows[0].Columns, new(matrix.Rows[0].Number, ranks.Rank)] : Array.Empty<BlockId>())
            matrix.Block(0, column.Number).Values.Clear();
        Fails(matrix, b, new(), "zero pivot");
        Fails(matrix, b, new() { Method = SolverMethod.Direct }, "singular");
    }

    public static void Export(Communicator ranks, string folder)
    {
        var system = new RandomSystem(ranks, seed: 3, symmetric: false);
        MatrixMarket.Write(system.Matrix, system.Mine(system.Solution), Path.Combine(folder, "A.mtx"), Path.Combine(folder, "b.mtx"));
    }

    /// <summary>For diffusion, a periodic flow, and closed cells with a little diffusion; all at a step of many revolutions.</summary>
    public static int[] MultigridIterations(Communicator ranks, int n) =>
    [
        .. new[] { ("none", 1.0), ("channel", 0), ("gyres", 0.1) }.Select(regime =>
        {
            (BlockMatrix matrix, double[] b) = new ModelProblem(n, 2, regime.Item1, regime.Item2, 2000).Assemble(ranks);
            return new LinearSolver(matrix, new()).Solve(b, new double[b.Length]).Iterations;
        }),
    ];

    static void Fails(BlockMatrix matrix, double[] b, SolverSettings settings, string cause)
    {
        string message = Assert.Throws<RunFailedException>(() => new LinearSolver(matrix, settings).Solve(b, new double[b.Length])).Message;
        Assert.Contains(cause, message);
        Assert.Contains("relative residual", message);
        Assert.Equal(matrix.Ranks.BroadcastText(message), message);
    }

    static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
}
