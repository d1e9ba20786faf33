using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;

namespace HpcDg.Algebra.Multigrid;

/// <summary>One multigrid cycle: smooth, correct from the levels below, and smooth again.</summary>
internal sealed class Level : IPreconditioner
{
    /// <summary>A level of no more unknowns is solved exactly on one rank, however large the mesh.</summary>
    const int CoarsestUnknowns = 600;

    // A level is visited twice (a W-cycle) if it is this much smaller than the one above, which keeps the work linear.
    const double TwiceFrom = 3;

    // Aggregation has stalled if it leaves more of a level than this.
    const double Stalled = 0.8;

    readonly DistributedMatrix matrix, prolongation, product, coarseMatrix;
    readonly IPreconditioner smoother, coarse;
    readonly bool twice;
    readonly double[] residual, change, coarseResidual, coarseChange, secondChange;

    /// <summary>Collective.</summary>
    public Level(DistributedMatrix matrix, IPreconditioner smoother, DistributedMatrix prolongation)
    {
        (this.matrix, this.smoother, this.prolongation) = (matrix, smoother, prolongation);
        product = Galerkin.Product(matrix, prolongation);
        var below = new NodalMatrix(Galerkin.Restrict(prolongation, product));
        (coarseMatrix, coarse) = (below.Matrix, Solver(below));
        twice = coarse is Level && Unknowns(matrix) >= TwiceFrom * Unknowns(coarseMatrix);
        (residual, change) = (new double[matrix.Length], new double[matrix.Length]);
        (coarseResidual, coarseChange) = (new double[coarseMatrix.Length], new double[coarseMatrix.Length]);
        secondChange = new double[coarseMatrix.Length];
    }

    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed)
    {
        smoother.Apply(b, x, transposed);
        b.CopyTo(residual);
        matrix.AddProduct(-1, x, residual, transposed);
        prolongation.MultiplyTransposed(residual, coarseResidual);
        Correct(x, transposed);
        smoother.Apply(residual, change, transposed);
        Vectors.AddScaled(1, change, x);
    }

    static IPreconditioner Solver(NodalMatrix level)
    {
        double unknowns = Unknowns(level.Matrix);
        if (unknowns <= Math.Max(CoarsestUnknowns, 4 * level.Variables * level.Matrix.Ranks.Size)) return new DirectSolver(level.Matrix);
        IPreconditioner smoother = BlockIlu.Coarse(level.Matrix);
        DistributedMatrix prolongation = Aggregation.Prolongation(level);
        double left = level.Matrix.Ranks.Sum(prolongation.Halo.OwnStarts[^1]);
        return left == 0 || left > Stalled * unknowns ? smoother : new Level(level.Matrix, smoother, prolongation);
    }

    static double Unknowns(DistributedMatrix matrix) => matrix.Ranks.Sum(matrix.Length);

    /// <summary>Adds the coarse correction to x, and takes its effect from the residual.</summary>
    void Correct(Span<double> x, bool transposed)
    {
        coarse.Apply(coarseResidual, coarseChange, transposed);
        if (twice)
        {
            coarseMatrix.AddProduct(-1, coarseChange, coarseResidual, transposed);
            coarse.Apply(coarseResidual, secondChange, transposed);
            Vectors.AddScaled(1, secondChange, coarseChange);
        }

        prolongation.Multiply(coarseChange, change);
        Vectors.AddScaled(1, change, x);

        // A P is far thinner than A.
        if (transposed) matrix.AddProduct(-1, change, residual, transposed);
        else product.AddProduct(-1, coarseChange, residual);
    }
}
