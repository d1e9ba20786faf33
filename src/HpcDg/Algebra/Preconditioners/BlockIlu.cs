using HpcDg.Algebra.Factors;
using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Preconditioners;

/// <summary>
/// Block ILU in the order of minimum discarded fill, which keeps the fill that matters. For diffusion that is a few blocks round each
/// vertex, which undo the penalties. Where a flow rules, no coarse level can help along closed streamlines, so far smaller fill is kept.
/// </summary>
internal static class BlockIlu
{
    // Fill is dropped under these sizes: where blocks weigh equally on each other, where they do so one way only, and on coarse levels.
    const double DiffusiveTolerance = 0.005;
    const double AdvectiveTolerance = 0.0001;
    const double CoarseTolerance = 0.01;

    // Single nodes have many weak ties, whose fill would cost far more than the iterations that it saves.
    const double NodalTolerance = 0.04;

    const double Budget = 20;

    /// <summary>Collective. Ranks factorise apart, and overlap by a layer of blocks.</summary>
    public static IPreconditioner Overlapping(DistributedMatrix matrix)
    {
        var graph = new Couplings(matrix.Local, matrix.RowsOfGhosts(matrix.Halo).Within(matrix.Halo));
        return new OverlappingIlu(matrix.Halo, graph, Keeping(matrix.Halo.Extend(Tolerances(graph, matrix.Local.Rows))));
    }

    /// <summary>Collective. Ranks share one factorisation, which is as good as on one rank, and symmetric if the matrix is.</summary>
    public static IPreconditioner Nested(DistributedMatrix matrix)
    {
        var graph = new Couplings(matrix.Local);
        return new NestedIlu(matrix, graph, Tolerances(graph, graph.Count));
    }

    /// <summary>Collective. The same for a coarse level, whose fill spreads too wide across a flow to keep as much.</summary>
    public static IPreconditioner Coarse(DistributedMatrix matrix) => Uniform(matrix, CoarseTolerance);

    /// <summary>Collective. The same for the nodes of spectral elements.</summary>
    public static IPreconditioner Nodal(DistributedMatrix matrix) => Uniform(matrix, NodalTolerance);

    public static Dropping Keeping(double[] tolerances) => new(Original: 0, row => tolerances[row], Budget);

    static NestedIlu Uniform(DistributedMatrix matrix, double tolerance) =>
        new(matrix, new(matrix.Local), [.. Enumerable.Repeat(tolerance, matrix.Local.Rows)]);

    static double[] Tolerances(Couplings graph, int rows)
    {
        (double advective, double diffusive) = (AdvectiveTolerance, DiffusiveTolerance);
        return [.. Enumerable.Range(0, rows).Select(row => Math.Max(advective, diffusive * Mutuality(graph.Links(row))))];
    }

    /// <summary>1 for diffusion, 0 for upwinded advection.</summary>
    static double Mutuality(ReadOnlySpan<Link> links)
    {
        double mutual = 0, total = 0;
        foreach (Link link in links)
        {
            mutual += Math.Min(link.Incoming, link.Outgoing);
            total += Math.Max(link.Incoming, link.Outgoing);
        }
        return total > 0 ? mutual / total : 1;
    }
}
