namespace HpcDg.Algebra.Preconditioners;

/// <summary>A costly preconditioner that is made only if it is ever applied.</summary>
internal sealed class Deferred(Func<IPreconditioner> make) : IPreconditioner
{
    IPreconditioner? made;

    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed) => (made ??= make()).Apply(b, x, transposed);
}
