using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Multigrid;

/// <summary>The products that make a coarse matrix P' A P.</summary>
internal static class Galerkin
{
    /// <summary>Collective. A P.</summary>
    public static DistributedMatrix Product(DistributedMatrix matrix, DistributedMatrix prolongation)
    {
        DistributedMatrix fetched = prolongation.RowsOfGhosts(matrix.Halo);
        Address[] ghosts = [.. prolongation.Halo.Ghosts.Union(fetched.Halo.Ghosts).Order()];
        var halo = new BlockHalo(matrix.Ranks, prolongation.Halo.OwnStarts, ghosts);
        SparseBlocks<double> a = matrix.Local, own = prolongation.Within(halo), borrowed = fetched.Within(halo);
        var product = new SparseBlocks<double>(a.RowStarts, halo.Starts, 2L * own.ValueCount);
        var sum = new RowSum(halo.Starts);
        for (int row = 0; row < a.Rows; row++)
        {
            sum.Start(a.Height(row));
            for (int entry = a.First[row]; entry < a.First[row + 1]; entry++)
            {
                int column = a.Columns[entry];
                if (column < own.Rows) sum.AddProduct(a.Block(entry), own, column);
                else sum.AddProduct(a.Block(entry), borrowed, column - own.Rows);
            }
            sum.AppendTo(product);
        }
        return new(product, halo);
    }

    /// <summary>Collective. P' B.</summary>
    public static DistributedMatrix Restrict(DistributedMatrix prolongation, DistributedMatrix product)
    {
        SparseBlocks<double> p = prolongation.Local;
        var counts = new int[prolongation.Halo.Count];
        foreach (int column in p.Columns[..p.First[^1]]) counts[column]++;
        int[] first = Offsets.Of(counts);
        var byColumn = new (int Row, int Entry)[first[^1]];
        for (int row = 0; row < p.Rows; row++)
        {
            for (int entry = p.First[row]; entry < p.First[row + 1]; entry++)
                byColumn[first[p.Columns[entry] + 1] - counts[p.Columns[entry]]--] = (row, entry);
        }

        var assembly = new Assembly(product.Ranks);
        var sum = new RowSum(product.Halo.Starts);
        double[] transposed = [];
        for (int coarse = 0; coarse < counts.Length; coarse++)
        {
            sum.Start(p.Width(coarse));
            foreach ((int row, int entry) in byColumn.AsSpan(first[coarse]..first[coarse + 1]))
            {
                Span<double> block = p.Block(entry);
                if (transposed.Length < block.Length + Panel.Slack) transposed = new double[block.Length + Panel.Slack];
                Dense.Transpose(block, p.Height(row), transposed);
                sum.AddProduct(transposed.AsSpan(0, block.Length), product.Local, row);
            }
            foreach (int column in sum.Columns)
                assembly.Add(prolongation.Halo.AddressOf(coarse), product.Halo.AddressOf(column), sum[column]);
        }
        return assembly.Build(prolongation.Halo.OwnStarts, prolongation.Halo.OwnStarts);
    }
}
