namespace HpcDg.Algebra.Factors;

/// <summary>What an incomplete elimination keeps. Sizes of blocks are those of <see cref="Link"/>.</summary>
/// <param name="Original">Blocks of the matrix are dropped at this size or under.</param>
/// <param name="Fill">The same for the new blocks of a row, or null to make none.</param>
/// <param name="Budget">Fill stops at this many times the matrix's values, so that memory stays linear whatever the matrix.</param>
/// <param name="Updates">False leaves every block as it is, which is symmetric Gauss-Seidel.</param>
internal sealed record Dropping(double Original, Func<int, double>? Fill = null, double Budget = 0, bool Updates = true)
{
    public static Dropping Jacobi { get; } = new(double.PositiveInfinity);

    public static Dropping GaussSeidel { get; } = new(0, Updates: false);

    public static Dropping NoFill { get; } = new(0);

    public static Dropping Threshold(double tolerance) => new(tolerance, _ => tolerance, Budget: 40);
}
