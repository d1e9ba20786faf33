using System.Buffers;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Spectral;

/// <summary>Interpolates one element at a station or at the points of a field file, by sum factorisation on the lattice that they span.</summary>
internal sealed class PointInterpolation
{
    readonly int nodes, perLine, room;
    readonly double[][] weights;
    readonly int[] places;

    public PointInterpolation(TensorElement element, IReadOnlyList<ReferencePoint> points)
    {
        double[][] axes = [.. Enumerable.Range(0, element.Dimension).Select(axis => points.Select(point => point[axis]).Distinct().ToArray())];
        (nodes, perLine) = (element.Nodes, element.Degree + 1);
        room = axes.Aggregate(1, (size, along) => size * Math.Max(along.Length, perLine));
        weights = [.. axes.Select(along => element.Line.Interpolation(along).ToRowMajorArray())];
        places = [.. points.Select(point =>
            axes.Index().Reverse().Aggregate(0, (place, axis) => place * axis.Item.Length + axis.Item.IndexOf(point[axis.Index])))];
    }

    /// <summary>Writes one variable at every <paramref name="stride"/>-th place. It works on differences, so that a constant comes out exact.</summary>
    public void Apply(ReadOnlySpan<double> nodal, Span<double> values, int stride)
    {
        double[] from = ArrayPool<double>.Shared.Rent(room), to = ArrayPool<double>.Shared.Rent(room);
        double first = nodal[0];
        for (int n = 0; n < nodes; n++) from[n] = nodal[n] - first;

        // Each pass takes the fastest axis and makes it the slowest.
        int count = nodes;
        foreach (double[] matrix in weights)
        {
            int lines = count / perLine;
            count = 0;
            for (int row = 0; row < matrix.Length; row += perLine)
            {
                for (int line = 0; line < lines; line++)
                {
                    double sum = 0;
                    for (int k = 0; k < perLine; k++) sum += matrix[row + k] * from[line * perLine + k];
                    to[count++] = sum;
                }
            }
            (from, to) = (to, from);
        }
        for (int p = 0; p < places.Length; p++) values[p * stride] = first + from[places[p]];
        ArrayPool<double>.Shared.Return(from);
        ArrayPool<double>.Shared.Return(to);
    }
}
