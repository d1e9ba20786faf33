using System.Runtime.Intrinsics;
using HpcDg.Algebra.Matrices;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Algebra.Factors;

/// <summary>Inverts square blocks by Gauss-Jordan elimination on whole columns, choosing each pivot within its row.</summary>
internal sealed unsafe class BlockInverter(int largest)
{
    readonly Lanes[] padded = new Lanes[largest * VectorsIn(largest)];
    readonly double[] inverse = new double[largest * largest + Panel.Slack];
    readonly int[] pivots = new int[largest];

    /// <summary>The inverse, until the next call; empty if a pivot is zero or not finite.</summary>
    public ReadOnlySpan<double> Invert(ReadOnlySpan<double> block, int size)
    {
        int vectors = VectorsIn(size), stride = vectors * Width;
        fixed (Lanes* columns = padded)
        {
            var values = (double*)columns;
            new Span<Lanes>(columns, size * vectors).Clear();
            for (int j = 0; j < size; j++) block.Slice(j * size, size).CopyTo(new(values + j * stride, size));
            for (int k = 0; k < size; k++)
            {
                int best = k;
                for (int j = k + 1; j < size; j++)
                {
                    if (Math.Abs(values[j * stride + k]) > Math.Abs(values[best * stride + k])) best = j;
                }
                if (!double.IsNormal(values[best * stride + k])) return [];
                pivots[k] = best;
                for (int v = 0; best != k && v < vectors; v++)
                    (columns[k * vectors + v], columns[best * vectors + v]) = (columns[best * vectors + v], columns[k * vectors + v]);
                Eliminate(columns, size, vectors, k);
            }

            for (int j = 0; j < size; j++) new Span<double>(values + j * stride, size).CopyTo(inverse.AsSpan(j * size));
        }

        // Swapping the columns of a matrix swaps the rows of its inverse.
        for (int k = size - 1; k >= 0; k--)
        {
            for (int j = 0; pivots[k] != k && j < size * size; j += size)
                (inverse[j + k], inverse[j + pivots[k]]) = (inverse[j + pivots[k]], inverse[j + k]);
        }
        return inverse.AsSpan(0, size * size);
    }

    /// <summary>Clears row k outside column k. In its place grows the same row of the inverse.</summary>
    static void Eliminate(Lanes* columns, int size, int vectors, int k)
    {
        Lanes* pivotColumn = columns + k * vectors;
        double reciprocal = 1 / Lane(pivotColumn, k);
        Lane(pivotColumn, k) = 1;
        for (int v = 0; v < vectors; v++) pivotColumn[v] *= reciprocal;

        Lanes rowK = Vector512.Equals(Lanes.Indices, All(k % Width));
        for (Lanes* column = columns; column < columns + size * vectors; column += vectors)
        {
            if (column == pivotColumn) continue;
            Lanes factor = All(-Lane(column, k));
            column[k / Width] &= ~rowK;
            for (int v = 0; v < vectors; v++) column[v] = Fma(factor, pivotColumn[v], column[v]);
        }
    }

    static int VectorsIn(int size) => (size + Width - 1) / Width;
}
