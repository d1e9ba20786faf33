using HpcDg.Algebra.Factors;
using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Preconditioners;

/// <summary>
/// Block ILU in the order of minimum discarded fill. Where diffusion rules it makes no fill, and ranks overlap. Where a flow rules, no
/// coarse level can help along closed streamlines, but fill stays near them and is cheap: so it is kept, also from rank to rank.
/// </summary>
internal static class BlockIlu
{
    const double LeastTolerance = 1e-3;
    const double Slope = 0.1;
    const double TwoWayLimit = 0.5;
    const double Power = 1;

    /// <summary>Collective.</summary>
    public static IPreconditioner Of(DistributedMatrix matrix, bool symmetric)
    {
        var graph = new Couplings(matrix.Local, matrix.RowsOfGhosts(matrix.Halo).Within(matrix.Halo));
        double[] tolerances = [.. Enumerable.Range(0, matrix.Local.Rows).Select(row => FillTolerance(graph.Links(row)))];
        bool fills = matrix.Ranks.Max(tolerances.Any(double.IsFinite) ? 1 : 0) > 0;
        if (matrix.Ranks.Size > 1 && (symmetric || fills)) return new NestedIlu(matrix, tolerances);
        tolerances = matrix.Halo.Extend(tolerances);
        return new OverlappingIlu(matrix.Halo, graph, new(0, row => tolerances[row]));
    }

    static double FillTolerance(ReadOnlySpan<Link> links)
    {
        double mutual = 0, total = 0;
        foreach (Link link in links)
        {
            mutual += Math.Min(link.Incoming, link.Outgoing);
            total += Math.Max(link.Incoming, link.Outgoing);
        }
        return mutual < TwoWayLimit * total ? Math.Max(LeastTolerance, Slope * Math.Pow(mutual / total, Power)) : double.PositiveInfinity;
    }
}
