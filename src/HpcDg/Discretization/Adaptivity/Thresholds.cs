namespace HpcDg.Discretization.Adaptivity;

/// <summary>
/// How large a mode of each field must be to count: the tolerance times the field's range over the whole mesh. The papers compare it with the
/// element's own energy instead, by which a Gaussian's tail is as rough as its peak, and a wave on a deep sea is never rough at all.
/// </summary>
internal sealed class Thresholds(IReadOnlyList<string> fields, double tolerance)
{
    /// <summary>A field that has died away, or left, is judged by this share of the widest range that it has had.</summary>
    const double Faded = 1e-2;

    /// <summary>A species that is all but uniform is judged by this share of its size.</summary>
    const double Uniform = 1e-3;

    /// <summary>No species is known to better than this share of the largest.</summary>
    const double Rounding = 1e-15;

    readonly double[] widest = new double[fields.Count];

    /// <param name="water">The size of eta and of each velocity by which their rounding goes; empty without water.</param>
    /// <param name="noise">The share of a field's size that is rounding, or the solver's error.</param>
    public double[] For((double Low, double High)[] ranges, double[] water, double noise)
    {
        double[] sizes = [.. ranges.Select(range => Math.Max(-range.Low, range.High))], spans = [.. ranges.Select(range => range.High - range.Low)];
        if (water.Length > 0) spans[1] = spans[2] = Math.Max(spans[1], spans[2]);
        double largest = sizes.Skip(water.Length).DefaultIfEmpty().Max();
        for (int v = 0; v < spans.Length; v++)
        {
            widest[v] = Math.Max(widest[v], spans[v]);
            double floor = v < water.Length ? noise * water[v] : Math.Max(Math.Max(tolerance * Uniform, noise) * sizes[v], Rounding * largest);
            spans[v] = Math.Max(tolerance * Math.Max(spans[v], Faded * widest[v]), floor);
        }
        return spans;
    }

    public void Save(Dictionary<string, double> carried)
    {
        for (int v = 0; v < widest.Length; v++) carried[Key(v)] = widest[v];
    }

    public void Restore(IReadOnlyDictionary<string, double> carried)
    {
        for (int v = 0; v < widest.Length; v++) widest[v] = carried[Key(v)];
    }

    string Key(int field) => $"adapt.widest.{fields[field]}";
}
