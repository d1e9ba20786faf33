using HpcDg.Algebra;

namespace HpcDg.Discretization.Implicit;

/// <summary>The matrix M - step J of a group, and its solver. An infinite step gives -J. Every method is collective.</summary>
internal abstract class StageMatrix(SolverSettings settings)
{
    BlockMatrix? matrix;
    (long Version, double Step) filled;

    /// <summary>Of the matrix last asked for.</summary>
    public LinearSolver? Solver { get; private set; }

    /// <summary>Counts the times that the Jacobian has been found.</summary>
    protected abstract long Version { get; }

    /// <summary>The matrix, filled again only if the Jacobian or the step has changed.</summary>
    public BlockMatrix At(double step)
    {
        if (filled == (Version, step)) return matrix!;
        if (HasGrown() || matrix is null)
        {
            (matrix, Solver) = (null, null);
            Solver = new(matrix = Create(), settings);
        }
        matrix.Clear();
        Fill(matrix, double.IsFinite(step) ? -step : -1, withMass: double.IsFinite(step));
        filled = (Version, step);
        return matrix;
    }

    /// <summary>Whether the Jacobian has gained blocks on any rank since the last call.</summary>
    protected virtual bool HasGrown() => false;

    protected abstract BlockMatrix Create();

    /// <summary>Adds a multiple of the Jacobian, and perhaps the mass matrix.</summary>
    protected abstract void Fill(BlockMatrix matrix, double scale, bool withMass);
}
