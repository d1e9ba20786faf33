using HpcDg.Algebra.Factors;
using HpcDg.Algebra.Krylov;
using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Multigrid;
using HpcDg.Algebra.Preconditioners;
using HpcDg.Messages;

namespace HpcDg.Algebra;

/// <summary>
/// Solves systems with one matrix, and keeps its preconditioner until the matrix's values change. Every call is collective.
/// A solve either meets its settings' bounds on the true |b - A x| / |b|, or throws the same <see cref="RunFailedException"/> on all ranks.
/// </summary>
internal sealed class LinearSolver(BlockMatrix matrix, SolverSettings settings)
{
    // A solve has stalled after this many cycles in a row that take less than a hundredth off its best residual,
    // or less than half where the method believed that it had finished.
    const int IdleCycles = 4;
    const double Gain = 0.99;

    readonly KrylovMethod method = KrylovMethod.For(matrix, settings);
    readonly Progress progress = new();
    readonly double[] residual = new double[matrix.Length], correction = new double[matrix.Length];
    DistributedMatrix? linearSpace;
    Contest? preconditioners;
    long preparedVersion;

    /// <summary>Set it to continue the counts of an earlier run.</summary>
    public SolverStatistics Statistics { get; set; }

    /// <summary>
    /// If set, each solve refills it, even one that fails, with the relative residual before the first iteration and after each.
    /// Within a cycle these are the method's own estimates; the last is true.
    /// </summary>
    public List<double>? History { get => progress.History; set => progress.History = value; }

    /// <summary>Builds the preconditioner if the matrix has changed. Solving does so too: call it only to time the two apart.</summary>
    public void Prepare()
    {
        if (matrix.Ranks.Max(preconditioners is null || preparedVersion != matrix.Version ? 1 : 0) == 0) return;
        preconditioners = null;
        try
        {
            Diagnosis.Check(matrix, settings.Method);
            preconditioners = Build();
            preparedVersion = matrix.Version;
        }
        catch (RunFailedException cause)
        {
            throw Diagnosis.Failure(residual: 1, iterations: 0, cause.Message);
        }
    }

    /// <summary>Lets the preconditioner that there is serve the present values, which have changed but little.</summary>
    public void KeepPreconditioner() => preparedVersion = matrix.Version;

    /// <summary>Applies the preconditioner alone. The methods iterate on A times this map.</summary>
    public void Precondition(ReadOnlySpan<double> b, Span<double> x)
    {
        Prepare();
        preconditioners!.Leader.Apply(b, x);
    }

    /// <summary>Solves A x = b, starting from the guess in x unless zero is a better one.</summary>
    public Solved Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        Prepare();
        double size = Size(b);
        if (!double.IsFinite(size)) throw Diagnosis.Failure(double.NaN, iterations: 0, Diagnosis.NotFinite);
        double relative = size > 0 && matrix.Ranks.Max(x.ContainsAnyExcept(0) ? 1 : 0) > 0 ? Residual(b, x, size) : double.NaN;
        if (!(relative < 1))
        {
            x.Clear();
            b.CopyTo(residual);
            relative = size > 0 ? 1 : 0;
            if (size > 0) Vectors.Scale(1 / size, residual);
        }

        progress.StartSolve(relative);
        relative = Iterate(b, x, size, relative);
        Statistics += new SolverStatistics(1, progress.Iterations, progress.Iterations, relative);
        return new(progress.Iterations, relative);
    }

    double Iterate(ReadOnlySpan<double> b, Span<double> x, double size, double relative)
    {
        double best = relative;
        for (int idle = 0; !(relative <= settings.Tolerance);)
        {
            int before = progress.Iterations;
            bool spent = before >= settings.MaxIterations;
            if (idle == IdleCycles && relative < settings.RoundingAllowed && relative < 10 * Diagnosis.Floor(matrix, x, size)) break;
            if (spent || idle == IdleCycles || !double.IsFinite(relative))
                throw Diagnosis.Failure(best, before, Diagnosis.Explain(matrix, settings, x, size, relative, spent));

            Vectors.Scale(1 / relative, residual);
            Array.Clear(correction);

            // Near the floor of rounding, a cycle that aims at the tolerance itself keeps falling just short.
            double aim = idle == 0 ? settings.Tolerance : settings.Tolerance / 4;
            progress.StartCycle(relative, aim, Math.Min(settings.MaxIterations, preconditioners!.NextReview(before)));
            method.Cycle(preconditioners.Leader, residual, correction, progress);
            if (double.IsFinite(matrix.Ranks.Norm(correction))) Vectors.AddScaled(relative * size, correction, x);

            double previous = relative;
            relative = Residual(b, x, size);
            progress.EndCycle(relative);
            if (!progress.Claimed) preconditioners.Record(relative / previous, progress.Iterations - before);
            idle = relative < (progress.Claimed ? 0.5 : Gain) * best ? 0 : idle + 1;
            best = double.MinNumber(best, relative);
        }
        return relative;
    }

    /// <summary>The norm of b, even where its square would overflow or vanish. What is too small to divide by counts as zero.</summary>
    double Size(ReadOnlySpan<double> b)
    {
        double size = matrix.Ranks.Norm(b), largest = 0;
        if (size is > 1e-100 and < 1e100) return size;
        foreach (double value in b) largest = Math.Max(largest, Math.Abs(value));
        largest = matrix.Ranks.Max(largest);
        if (largest < 1e-290) return 0;
        b.CopyTo(residual);
        Vectors.Scale(1 / largest, residual);
        return largest * matrix.Ranks.Norm(residual);
    }

    /// <summary>Sets the residual to (b - A x) / |b|, and returns its norm.</summary>
    double Residual(ReadOnlySpan<double> b, ReadOnlySpan<double> x, double size)
    {
        b.CopyTo(residual);
        matrix.AddProduct(-1, x, residual);
        Vectors.Scale(1 / size, residual);
        return matrix.Ranks.Norm(residual);
    }

    Contest Build()
    {
        if (settings.Method == SolverMethod.Direct) return new(new DirectSolver(matrix));
        DistributedMatrix near = matrix.IsNodal ? new NodalMatrix(new(matrix.Within(matrix.Halo), matrix.Halo)).Matrix : matrix;
        IPreconditioner single = settings.Preconditioner switch
        {
            PreconditionerKind.None => new Identity(),
            PreconditionerKind.Jacobi => LocalSweeps.ByPoints(near, Dropping.Jacobi),
            PreconditionerKind.GaussSeidel => LocalSweeps.ByPoints(near, Dropping.GaussSeidel),
            PreconditionerKind.Ilu0 => LocalSweeps.ByPoints(near, Dropping.NoFill),
            PreconditionerKind.Ilut => LocalSweeps.ByPoints(near, Dropping.Threshold(settings.DropTolerance)),
            PreconditionerKind.BlockJacobi => LocalSweeps.ByBlocks(near, Dropping.Jacobi),
            PreconditionerKind.BlockGaussSeidel => LocalSweeps.ByBlocks(near, Dropping.GaussSeidel),
            _ when matrix.IsNodal => BlockIlu.Nodal(near),
            PreconditionerKind.BlockIlu when settings.Method != SolverMethod.Cg => BlockIlu.Overlapping(matrix),
            _ => BlockIlu.Nested(matrix),
        };
        if (settings.Preconditioner != PreconditionerKind.PMultigrid) return new(single);
        IPreconditioner reserve = matrix.IsCheapToFactorise ? new Deferred(() => new DirectSolver(matrix)) : single;
        try
        {
            return new(new Level(near, single, linearSpace ??= LinearSpace.Prolongation(matrix)), reserve);
        }
        catch (RunFailedException)
        {
            // A coarse level can be singular where the matrix is not.
            return new(single);
        }
    }
}
