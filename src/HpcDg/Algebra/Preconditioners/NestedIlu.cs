using HpcDg.Algebra.Factors;
using HpcDg.Algebra.Matrices;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Preconditioners;

/// <summary>
/// One incomplete factorisation across all ranks, by nested dissection. Each rank eliminates the blocks that touch no other rank. Then
/// ranks pair up, one takes both Schur complements, and so on until none is left. Only borders of partitions ever move, and one
/// application carries a flow through every rank.
/// </summary>
internal sealed class NestedIlu : IPreconditioner
{
    readonly TriangularFactors factors;
    readonly int[] borderUnknowns;
    readonly double[] border, solution = [];
    readonly Relocation? merged;
    readonly NestedIlu? next;

    /// <summary>Collective. It takes the size under which each row drops fill, and how many ranks are merged into one so far.</summary>
    public NestedIlu(DistributedMatrix matrix, Couplings graph, double[] tolerances, int group = 1)
    {
        SparseBlocks<double> local = matrix.Local;
        var onBorder = new bool[local.Rows];
        foreach (int block in matrix.Halo.Readers.SelectMany(blocks => blocks)) onBorder[block] = true;
        for (int row = 0; row < local.Rows; row++) onBorder[row] |= local.ColumnsOf(row).ContainsAnyExceptInRange(0, local.Rows - 1);
        int[] held = [.. Enumerable.Range(0, local.Rows).Where(row => onBorder[row])];

        Elimination interior = matrix.Ranks.Together(() =>
            new Elimination(graph, DiscardedFill.Order(graph, row => onBorder[row]), held, BlockIlu.Keeping(tolerances)));
        factors = interior.Factors;
        borderUnknowns = [.. held.SelectMany(row => Enumerable.Range(local.RowStarts[row], local.Height(row)))];
        border = new double[borderUnknowns.Length];
        if (group >= matrix.Ranks.Size) return;

        merged = new(Distribute(interior.Complement, held, matrix.Halo), rank => rank - rank % (2 * group));
        solution = new double[merged.Matrix.Length];
        next = new(merged.Matrix, new(merged.Matrix.Local), merged.SendLabels(Array.ConvertAll(held, row => tolerances[row])), 2 * group);
    }

    public void Apply(ReadOnlySpan<double> b, Span<double> x, bool transposed)
    {
        b.CopyTo(x);
        factors.Forward(x, transposed);
        if (merged is not null)
        {
            for (int i = 0; i < border.Length; i++) border[i] = x[borderUnknowns[i]];
            next!.Apply(merged.Send(border), solution, transposed);
            merged.Return(solution, border);
            for (int i = 0; i < border.Length; i++) x[borderUnknowns[i]] = border[i];
        }
        factors.Backward(x, transposed);
    }

    static DistributedMatrix Distribute(SparseBlocks<double> complement, int[] held, BlockHalo halo)
    {
        var own = new Address[halo.Own];
        foreach ((int index, int row) in held.Index()) own[row] = new(halo.Ranks.Rank, index);
        Address[] addresses = halo.Extend(own);
        var assembly = new Assembly(halo.Ranks);
        for (int row = 0; row < held.Length; row++) assembly.AddRow(addresses[held[row]], complement, row, column => addresses[column]);
        return assembly.Build(complement.RowStarts, complement.RowStarts);
    }
}
