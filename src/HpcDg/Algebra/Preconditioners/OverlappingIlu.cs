using HpcDg.Algebra.Factors;
using HpcDg.Algebra.Matrices;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Preconditioners;

/// <summary>
/// Each rank factorises its rows with those of its ghosts, and keeps its own part of the solution: restricted additive Schwarz
/// (Cai and Sarkis 1999, SIAM J. Sci. Comput. 21, 792). It is not symmetric on several ranks.
/// </summary>
internal sealed class OverlappingIlu : IPreconditioner
{
    readonly BlockHalo halo;
    readonly TriangularFactors factors;
    readonly double[] extended;

    /// <summary>Collective.</summary>
    public OverlappingIlu(BlockHalo halo, Couplings overlapped, Dropping dropping)
    {
        (this.halo, extended) = (halo, new double[halo.Starts[^1]]);
        factors = halo.Ranks.Together(() => new Elimination(overlapped, DiscardedFill.Order(overlapped, _ => false), [], dropping).Factors);
    }

    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed)
    {
        b.CopyTo(extended);
        if (transposed) extended.AsSpan(b.Length).Clear();
        else halo.Gather(extended);
        factors.Forward(extended, transposed);
        factors.Backward(extended, transposed);
        if (transposed) halo.Scatter(extended);
        extended.AsSpan(0, x.Length).CopyTo(x);
    }
}
