using System.Runtime.InteropServices;

namespace HpcDg.Formulas;

/// <summary>Values on a rectangular lattice, interpolated bilinearly.</summary>
/// <param name="values">Row by row from the lowest y. A hole is NaN, and beside it the other corners share its weight.</param>
internal sealed class Raster(Knots x, Knots y, List<double> values) : Interpolant
{
    public Knots X => x;

    public Knots Y => y;

    public override ulong Digest { get; } = Hash(CollectionsMarshal.AsSpan(values), Hash(x.Positions, Hash(y.Positions)));

    public bool HasHoles { get; } = values.Contains(double.NaN);

    public double this[int column, int row] => values[row * x.Count + column];

    public override double At(double first, double second, Slopes by)
    {
        (int i, double west, double east) = x.Weights(first, ofSlope: (by & Slopes.First) != 0);
        (int j, double south, double north) = y.Weights(second, ofSlope: (by & Slopes.Second) != 0);
        ReadOnlySpan<double> corners = [this[i, j], this[i + 1, j], this[i, j + 1], this[i + 1, j + 1]];
        ReadOnlySpan<double> weights = [west * south, east * south, west * north, east * north];

        // Offsets from one corner keep a flat bed flat.
        double origin = double.NaN, sum = 0, known = 0;
        for (int k = 0; k < corners.Length; k++)
        {
            if (double.IsNaN(corners[k])) continue;
            if (double.IsNaN(origin)) origin = corners[k];
            (sum, known) = (sum + weights[k] * (corners[k] - origin), known + weights[k]);
        }
        return by == Slopes.None ? origin + sum / known : sum;
    }
}
