namespace HpcDg.Algebra;

internal enum SolverMethod
{
    Gmres,
    Bicgstab,
    Qmr,
    Cg,
    Direct,
}

internal enum PreconditionerKind
{
    None,
    Jacobi,
    GaussSeidel,
    Ilu0,
    Ilut,
    BlockJacobi,
    BlockGaussSeidel,
    BlockIlu,
    PMultigrid,
}

/// <summary>How to solve. Every preconditioner works with every iterative method; the direct method uses none.</summary>
internal sealed record SolverSettings
{
    public const int MaxRestart = 1000, MaxEll = 16;

    public SolverMethod Method { get; init; } = SolverMethod.Gmres;

    /// <summary>The m of GMRES(m), from 1 to <see cref="MaxRestart"/>.</summary>
    public int Restart { get; init; } = 50;

    /// <summary>The l of BiCGSTAB(l), from 1 to <see cref="MaxEll"/>.</summary>
    public int Ell { get; init; } = 2;

    public PreconditionerKind Preconditioner { get; init; } = PreconditionerKind.PMultigrid;

    /// <summary>The size, relative to the diagonal, under which ILUT drops an entry; from 0 to 1.</summary>
    public double DropTolerance { get; init; } = 1e-3;

    /// <summary>On the true |b - A x| / |b|. One that is set is always met.</summary>
    public double Tolerance { get; init => (field, RoundingAllowed) = (value, 0); } = 1e-10;

    /// <summary>A solve that only rounding keeps from the default tolerance still counts if its residual is under this.</summary>
    public double RoundingAllowed { get; init; } = 1e-7;

    public int MaxIterations { get; init; } = 2000;
}
