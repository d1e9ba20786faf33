namespace HpcDg.Cases.Data;

/// <summary>A grid of values in its file's own coordinates, which rise.</summary>
/// <param name="Values">Row by row from the lowest y; NaN where there is none.</param>
/// <param name="Margin">How far the outermost values reach beyond their points, as a share of the spacing.</param>
/// <param name="LineOf">The line on which a missing value stands, by its index; 0 if the file leaves it out.</param>
internal sealed record Lattice(double[] X, double[] Y, List<double> Values, double Margin, Func<int, int> LineOf)
{
    public const int MostValues = 250_000_000;
}
