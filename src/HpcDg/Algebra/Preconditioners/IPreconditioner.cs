namespace HpcDg.Algebra.Preconditioners;

/// <summary>A fixed linear map near the inverse of a matrix. Both calls are collective, allocate nothing, and need x apart from b.</summary>
internal interface IPreconditioner
{
    void Apply(ReadOnlySpan<double> b, Span<double> x);

    void ApplyTransposed(ReadOnlySpan<double> b, Span<double> x);
}

internal sealed class Identity : IPreconditioner
{
    public void Apply(ReadOnlySpan<double> b, Span<double> x) => b.CopyTo(x);

    public void ApplyTransposed(ReadOnlySpan<double> b, Span<double> x) => b.CopyTo(x);
}
