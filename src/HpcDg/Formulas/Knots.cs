namespace HpcDg.Formulas;

/// <summary>Two or more rising positions along an axis, between which data are interpolated.</summary>
internal sealed class Knots(double[] positions)
{
    public int Count => positions.Length;

    public ReadOnlySpan<double> Positions => positions;

    public double this[Index index] => positions[index];

    /// <summary>The interval that holds a position, or else the nearest. A knot belongs to the interval that it starts.</summary>
    public int Interval(double position)
    {
        int last = Count - 2, guess = Math.Clamp((int)((position - positions[0]) / (positions[^1] - positions[0]) * (last + 1)), 0, last);
        if (positions[guess] <= position && position < positions[guess + 1]) return guess;
        int found = Positions.BinarySearch(position);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, last);
    }

    /// <summary>The weights of an interval's two ends, in the value or in its slope. Beyond the first or last knot, its value holds.</summary>
    public (int Interval, double Low, double High) Weights(double position, bool ofSlope)
    {
        int interval = Interval(position);
        double length = positions[interval + 1] - positions[interval], share = (position - positions[interval]) / length, held = Math.Clamp(share, 0, 1);
        if (!ofSlope) return (interval, 1 - held, held);
        return Math.Abs(share - held) < 1e-9 ? (interval, -1 / length, 1 / length) : (interval, 0, 0);
    }
}
