namespace HpcDg.Formulas;

/// <summary>Values along one axis, joined by straight lines.</summary>
internal sealed class Polyline(Knots knots, double[] values) : Interpolant
{
    public Knots Knots => knots;

    public override ulong Digest => DigestOfFirst(knots.Count);

    public ulong DigestOfFirst(int count) => Hash(values.AsSpan(0, count), Hash(knots.Positions[..count]));

    public override double At(double first, double second, Slopes by)
    {
        (int k, _, double high) = knots.Weights(first, ofSlope: by != Slopes.None);
        double rise = high * (values[k + 1] - values[k]);
        return by == Slopes.None ? values[k] + rise : rise;
    }

    /// <summary>Whether the slope changes at a knot by more than rounding. The two ends count as bends.</summary>
    public bool BendsAt(int knot)
    {
        if (knot == 0 || knot == knots.Count - 1) return true;
        double before = At(knots[knot - 1], 0, Slopes.First), after = At(knots[knot], 0, Slopes.First);
        return Math.Abs(after - before) > 1e-9 * Math.Abs(before);
    }
}
