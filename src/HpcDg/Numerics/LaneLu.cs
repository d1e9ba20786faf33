using System.Runtime.Intrinsics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Numerics;

/// <summary>
/// A small dense system in each lane, solved by Gaussian elimination. Each lane has its own pivots. Rows are swapped lane by lane,
/// which is slow, so a pivot is kept unless another is far larger.
/// </summary>
internal readonly unsafe struct LaneLu(Lanes* room, int size)
{
    const double Threshold = 0.1;

    /// <summary>For each step, how far below the diagonal its pivot was found.</summary>
    Lanes* Pivots => Column(size);

    public static long Room(int size) => (long)size * (size + 1);

    /// <summary>Fill every column before <see cref="Factorise"/>.</summary>
    public Lanes* Column(int column) => room + (long)column * size;

    /// <summary>Returns the least pivot over the largest entry: zero or NaN, to rounding, in a lane that is singular.</summary>
    public Lanes Factorise()
    {
        Lanes least = All(double.PositiveInfinity), largest = default;
        for (Lanes* entry = room; entry < Pivots; entry++) largest = Max(largest, Abs(*entry));
        for (int k = 0; k < size; k++)
        {
            Lanes* column = Column(k);
            if ((Pivots[k] = FindPivot(column, k)) != Lanes.Zero)
            {
                for (int j = k; j < size; j++) Swap(Column(j), k);
            }
            least = Vector512.Min(least, Abs(column[k]));
            Lanes inverse = column[k] = Lanes.One / column[k];
            for (int i = k + 1; i < size; i++) column[i] *= inverse;
            for (int j = k + 1; j < size; j++) Subtract(Column(j)[k], column, Column(j), k + 1, size);
        }
        return least / largest;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Lanes* x)
    {
        for (int k = 0; k < size; k++)
        {
            if (Pivots[k] != Lanes.Zero) Swap(x, k);
            Subtract(x[k], Column(k), x, k + 1, size);
        }
        for (int k = size - 1; k >= 0; k--) Subtract(x[k] *= Column(k)[k], Column(k), x, 0, k);
    }

    static void Subtract(Lanes factor, Lanes* column, Lanes* from, nint first, nint end)
    {
        factor = -factor;
        for (nint i = first; i < end; i++) from[i] = Fma(factor, column[i], from[i]);
    }

    Lanes FindPivot(Lanes* column, int k)
    {
        Lanes best = Abs(column[k]) / Threshold, distance = default;
        for (int i = k + 1; i < size; i++)
            (distance, best) = (IfPositive(Abs(column[i]) - best, All(i - k), distance), Max(best, Abs(column[i])));
        return distance;
    }

    void Swap(Lanes* column, int k)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            ref double upper = ref Lane(column + k, lane), lower = ref Lane(column + k + (int)Lane(Pivots + k, lane), lane);
            (upper, lower) = (lower, upper);
        }
    }
}
