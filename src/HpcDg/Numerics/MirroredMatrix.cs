using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Numerics;

/// <summary>
/// A matrix that commutes with a reflection of its points, applied in half the arithmetic: the even part of the data gives the even part
/// of the result, and the odd part the odd.
/// </summary>
internal sealed unsafe class MirroredMatrix : ILaneMap
{
    readonly LaneMatrix even, odd;
    readonly (int Point, int Image)[] rowPairs, columnPairs;
    readonly int[] fixedColumns;

    /// <param name="rowImages">The mirror image of each point of the result.</param>
    /// <param name="columnImages">The same for the data.</param>
    public MirroredMatrix(Matrix<double> matrix, int[] rowImages, int[] columnImages)
    {
        (rowPairs, columnPairs, fixedColumns) = (Pairs(rowImages), Pairs(columnImages), Fixed(columnImages));
        (int[] rows, int[] columns) = ([.. rowPairs.Select(pair => pair.Point)], [.. columnPairs.Select(pair => pair.Point)]);
        (int[] evenRows, int[] evenColumns) = ([.. rows, .. Fixed(rowImages)], [.. columns, .. fixedColumns]);

        Matrix<double> Part(int[] from, int[] of, int sign) => Matrix<double>.Build.Dense(
            from.Length, of.Length, (i, j) => (matrix[from[i], of[j]] + sign * matrix[from[i], columnImages[of[j]]]) / 2);
        even = new(Part(evenRows, evenColumns, 1), [new(evenRows, evenColumns)]);
        odd = new(Part(rows, columns, -1), [new(rowPairs.Select(pair => pair.Image), columnPairs.Select(pair => pair.Image))]);
    }

    /// <summary>For each point the one with r and s swapped, or null if some point has none.</summary>
    public static int[]? Images(ReferencePoint[] points)
    {
        int[] images = Array.ConvertAll(points, p => Array.FindIndex(points, q => Math.Abs(p.R - q.S) + Math.Abs(p.S - q.R) < 1e-13));
        return images.Contains(-1) ? null : images;
    }

    /// <summary>The scratch block takes a copy of the input. If the input may be used up, it can serve as that block.</summary>
    public void Apply(Lanes* input, Lanes* output, int variables, Lanes* scratch)
    {
        Butterflies(columnPairs, input, scratch, variables);
        foreach (int point in input == scratch ? [] : fixedColumns)
        {
            for (nint i = point * variables, end = i + variables; i < end; i++) scratch[i] = input[i];
        }
        even.Apply(scratch, output, variables);
        odd.Apply(scratch, output, variables);
        Butterflies(rowPairs, output, output, variables);
    }

    static (int, int)[] Pairs(int[] images) => [.. images.Index().Where(pair => pair.Index < pair.Item)];

    static int[] Fixed(int[] images) => [.. Enumerable.Range(0, images.Length).Where(point => images[point] == point)];

    /// <summary>Puts the sum of each pair at its point, and the difference at its image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Butterflies((int Point, int Image)[] pairs, Lanes* from, Lanes* to, nint variables)
    {
        foreach ((nint point, nint image) in pairs)
        {
            for (nint i = point * variables, j = image * variables, end = i + variables; i < end; i++, j++)
            {
                (Lanes a, Lanes b) = (from[i], from[j]);
                (to[i], to[j]) = (a + b, a - b);
            }
        }
    }
}
