using System.Runtime.InteropServices;

namespace HpcDg.Algebra.Matrices;

/// <summary>One row of blocks while it is summed, when its columns are not known beforehand.</summary>
internal sealed class RowSum(int[] columnStarts)
{
    // One more than the offset of each column's block, so that zero means none.
    readonly int[] places = new int[columnStarts.Length];
    readonly List<int> columns = [];
    double[] values = new double[Panel.Slack];
    int height, used;

    /// <summary>In the order of their first use.</summary>
    public ReadOnlySpan<int> Columns => CollectionsMarshal.AsSpan(columns);

    /// <summary>The block in a column, zero at first. Spans of other blocks are stale once a new one is made.</summary>
    public Span<double> this[int column]
    {
        get
        {
            int size = height * (columnStarts[column + 1] - columnStarts[column]);
            if (!Has(column))
            {
                if (used + size + Panel.Slack > values.Length) Array.Resize(ref values, 2 * (used + size + Panel.Slack));
                columns.Add(column);
                places[column] = used + 1;
                used += size;
            }
            return values.AsSpan(places[column] - 1, size);
        }
    }

    public bool Has(int column) => places[column] > 0;

    public void Start(int rowHeight)
    {
        foreach (int column in Columns) places[column] = 0;
        columns.Clear();
        Array.Clear(values, 0, used);
        (height, used) = (rowHeight, 0);
    }

    /// <summary>Adds a block times one row of a matrix.</summary>
    public void AddProduct(ReadOnlySpan<double> block, SparseBlocks<double> matrix, int row)
    {
        for (int entry = matrix.First[row]; entry < matrix.First[row + 1]; entry++)
            Dense.AddProduct<double>(1, block, matrix.Block(entry), this[matrix.Columns[entry]], height);
    }

    public void AppendTo(SparseBlocks<double> matrix)
    {
        foreach (int column in Columns) this[column].CopyTo(matrix.Append(column));
        matrix.EndRow();
    }
}
