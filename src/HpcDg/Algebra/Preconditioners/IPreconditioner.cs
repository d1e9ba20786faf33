namespace HpcDg.Algebra.Preconditioners;

/// <summary>A fixed linear map near the inverse of a matrix.</summary>
internal interface IPreconditioner
{
    /// <summary>Collective. x = M b or M' b, where x is apart from b. It allocates nothing.</summary>
    void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed = false);
}

internal sealed class Identity : IPreconditioner
{
    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed) => b.CopyTo(x);
}
