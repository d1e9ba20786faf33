using System.Runtime.Intrinsics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization;

/// <summary>Gathers the statistics of one field, eight elements at a time.</summary>
internal sealed unsafe class FieldSums
{
    static readonly Lanes Nothing = All(double.NegativeInfinity);

    readonly ExactSum integral = new(), area = new();
    readonly Norms errors = new(), exacts = new();
    Lanes below = Nothing, above = Nothing, cellBelow = Nothing, cellAbove = Nothing;

    /// <param name="counted">If given, a mask for each node.</param>
    public void AddNodes(Lanes* values, int stride, int nodes, Lanes* counted = null)
    {
        for (int n = 0; n < nodes; n++) Widen(ref below, ref above, values[n * stride], counted is null ? Lanes.AllBitsSet : counted[n]);
    }

    /// <param name="lanes">Those in use.</param>
    /// <param name="volumes">The weight of each point of a rule, times the Jacobian there.</param>
    /// <param name="exact">Null if the field has no exact formula.</param>
    public void AddPoints(int lanes, ReadOnlySpan<Lanes> volumes, Lanes* values, int stride, Lanes* exact, int exactStride)
    {
        Lanes content = Lanes.Zero, size = Lanes.Zero;
        for (int p = 0; p < volumes.Length; p++) (content, size) = (Fma(volumes[p], values[p * stride], content), size + volumes[p]);
        integral.Add(content, lanes);
        area.Add(size, lanes);
        Widen(ref cellBelow, ref cellAbove, content / size, Vector512.GreaterThan(size, Lanes.Zero));
        if (exact is not null) AddErrors(lanes, volumes, values, stride, exact, exactStride);
    }

    public void AddErrors(int lanes, ReadOnlySpan<Lanes> volumes, Lanes* values, int stride, Lanes* exact, int exactStride)
    {
        for (int p = 0; p < volumes.Length; p++)
        {
            errors.AddPoint(volumes[p], values[p * stride] - exact[p * exactStride]);
            exacts.AddPoint(volumes[p], exact[p * exactStride]);
        }
        errors.EndElements(lanes);
        exacts.EndElements(lanes);
    }

    /// <summary>Collective.</summary>
    public FieldStatistics Total(Communicator ranks, bool withError)
    {
        double[] totals = ExactSum.Total(ranks, integral, area);
        double[] norms = withError ? [.. errors.Total(ranks).Zip(exacts.Total(ranks), (error, size) => size == 0 ? error : error / size)] : [];
        return new(
            0 - Largest(ranks, below), 0 + Largest(ranks, above), totals[0] / totals[1], 0 - Largest(ranks, cellBelow), 0 + Largest(ranks, cellAbove),
            withError ? new(norms[0], norms[1], norms[2]) : null);
    }

    static void Widen(ref Lanes below, ref Lanes above, Lanes value, Lanes counted) =>
        (below, above) = (Max(below, Where(counted, -value, Nothing)), Max(above, Where(counted, value, Nothing)));

    static double Largest(Communicator ranks, Lanes values)
    {
        Span<double> largest = [values[0]];
        for (int lane = 1; lane < Width; lane++) largest[0] = Math.Max(largest[0], values[lane]);
        ranks.Reduce(largest, Reduction.Max);
        return largest[0] == double.NegativeInfinity ? double.NaN : largest[0];
    }

    sealed class Norms
    {
        readonly ExactSum l1 = new(), l2 = new();
        Lanes magnitudes, squares, largest;

        public void AddPoint(Lanes volume, Lanes value)
        {
            Lanes size = Abs(value), weighted = volume * size;
            (magnitudes, squares, largest) = (magnitudes + weighted, squares + weighted * size, Max(largest, size));
        }

        public void EndElements(int lanes)
        {
            l1.Add(magnitudes, lanes);
            l2.Add(squares, lanes);
            magnitudes = squares = Lanes.Zero;
        }

        public double[] Total(Communicator ranks)
        {
            double[] totals = ExactSum.Total(ranks, l1, l2);
            return [totals[0], Math.Sqrt(totals[1]), Largest(ranks, largest)];
        }
    }
}
