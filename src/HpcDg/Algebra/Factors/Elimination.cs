using HpcDg.Algebra.Matrices;
using HpcDg.Messages;

namespace HpcDg.Algebra.Factors;

/// <summary>Incomplete block Gaussian elimination, a row at a time (Saad 1994, Numer. Linear Algebra Appl. 1, 387).</summary>
internal sealed class Elimination
{
    readonly Couplings matrix;
    readonly Dropping dropping;
    readonly int[] order, positions;
    readonly int eliminated;
    readonly RowSum row;
    readonly PriorityQueue<int, int> pending = new();
    readonly BlockInverter inverter;
    readonly double[] product;
    readonly double budget;
    int originals;
    double fillTolerance;

    /// <summary>Eliminates blocks in an order, and leaves the Schur complement of those that are held back.</summary>
    public Elimination(Couplings matrix, int[] eliminatedOrder, int[] held, Dropping dropping)
    {
        (this.matrix, this.dropping, eliminated, order) = (matrix, dropping, eliminatedOrder.Length, [.. eliminatedOrder, .. held]);
        positions = [.. Enumerable.Repeat(int.MaxValue, matrix.Starts.Length - 1)];
        for (int k = 0; k < order.Length; k++) positions[order[k]] = k;

        int largest = order.Select(matrix.Size).DefaultIfEmpty().Max();
        (row, inverter, product) = (new(matrix.Starts), new(largest), new double[largest * largest + Panel.Slack]);
        Factors = new(matrix.Starts, order, Math.Min(dropping.Fill is null ? matrix.Values / 2 : 3 * matrix.Values, 1 << 29));
        budget = dropping.Budget * matrix.Values;
        Complement = new(Offsets.Of(held.Select(matrix.Size)), matrix.Starts);
        for (int k = 0; k < order.Length; k++)
        {
            Load(k);
            while (pending.TryDequeue(out int column, out int position)) Subtract(k, column, position);
            Factors.Lower.EndRow();
            if (k < eliminated) StoreUpper(k);
            else StoreComplement(k);
        }
    }

    public TriangularFactors Factors { get; }

    /// <summary>A row for each block that was held back, with the matrix's numbers for its columns.</summary>
    public SparseBlocks<double> Complement { get; }

    void Load(int k)
    {
        (SparseBlocks<double> blocks, int source) = matrix[order[k]];
        row.Start(blocks.Height(source));
        for (int entry = blocks.First[source]; entry < blocks.First[source + 1]; entry++)
        {
            int column = blocks.Columns[entry];
            if (k >= eliminated || column < matrix.Count) blocks.Block(entry).CopyTo(Open(k, column));
        }
        originals = row.Columns.Length;

        // Half of the budget is released row by row, so that the first rows cannot spend it all.
        bool affordable = (double)Factors.Lower.ValueCount + Factors.Upper.ValueCount < budget * (1 + (double)k / order.Length) / 2;
        fillTolerance = affordable ? dropping.Fill!(order[k]) : double.PositiveInfinity;
        Factors.Scales[k] = matrix.Scales[order[k]] > 0 ? Math.Pow(matrix.Scales[order[k]], 2) : 1;
    }

    Span<double> Open(int k, int column)
    {
        if (!row.Has(column) && positions[column] < Math.Min(k, eliminated)) pending.Enqueue(column, positions[column]);
        return row[column];
    }

    void Subtract(int k, int column, int position)
    {
        if (!Keeps(k, column)) return;
        Dense.Narrow(1 / Factors.Scales[k], row[column], Factors.Lower.Append(column));
        if (!dropping.Updates) return;

        SparseBlocks<float> upper = Factors.Upper;
        bool fills = double.IsFinite(fillTolerance);
        for (int entry = upper.First[position]; entry < upper.First[position + 1]; entry++)
        {
            if (!fills && !row.Has(upper.Columns[entry])) continue;
            Span<double> target = Open(k, upper.Columns[entry]);
            Dense.AddProduct<float>(-1, row[column], upper.Block(entry), target, matrix.Size(order[k]));
        }
    }

    void StoreUpper(int k)
    {
        int size = matrix.Size(order[k]);
        ReadOnlySpan<double> inverse = inverter.Invert(row[order[k]], size);
        if (inverse.IsEmpty) throw new RunFailedException(Diagnosis.ZeroPivot);
        inverse.CopyTo(Factors.Inverses.Append(order[k]));
        Factors.Inverses.EndRow();
        foreach (int column in row.Columns)
        {
            if (positions[column] <= k || !Keeps(k, column)) continue;
            Span<double> scaled = product.AsSpan(0, row[column].Length);
            scaled.Clear();
            Dense.AddProduct<double>(1, inverse, row[column], scaled, size);
            Dense.Narrow(1, scaled, Factors.Upper.Append(column));
        }
        Factors.Upper.EndRow();
    }

    void StoreComplement(int k)
    {
        foreach (int column in row.Columns)
        {
            if (column == order[k] || (positions[column] >= eliminated && Keeps(k, column))) row[column].CopyTo(Complement.Append(column));
        }
        Complement.EndRow();
    }

    bool Keeps(int k, int column)
    {
        double least = row.Columns[..originals].Contains(column) ? dropping.Original : fillTolerance;
        return least == 0
            ? row[column].ContainsAnyExcept(0)
            : Dense.Norm(row[column]) > least * matrix.Scales[order[k]] * matrix.Scales[column];
    }
}
