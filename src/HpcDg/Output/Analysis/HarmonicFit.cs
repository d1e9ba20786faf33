using HpcDg.Physics.Water;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Output.Analysis;

/// <summary>
/// What a least-squares fit of a mean and of some constituents has in common at all places: the times of its samples, and its normal matrix.
/// Each sample weighs as much as the time since the one before, so that uneven steps favour no part of the record.
/// </summary>
internal sealed class HarmonicFit(HarmonicSettings settings)
{
    /// <summary>Only harmonics this far above the fastest constituent can pass for it. Sampling every step would cost more than the step.</summary>
    const int SamplesInPeriod = 64;

    /// <summary>Beyond this, rounding leaves too few digits of a fit.</summary>
    const double WorstCondition = 1e12;

    readonly double[] omegas = [.. settings.Constituents.Select(tide => tide.Omega)];
    readonly double spacing = settings.Constituents.Min(tide => tide.Period) / SamplesInPeriod;
    readonly double[,] normal = new double[2 * settings.Constituents.Count + 1, 2 * settings.Constituents.Count + 1];
    double last = settings.Start, longestGap;

    /// <summary>The latest sample's weight times 1, and times the cosine and the sine of each constituent.</summary>
    public double[] Weights { get; } = new double[2 * settings.Constituents.Count + 1];

    public long Samples { get; private set; }

    IEnumerable<(int Row, int Column, string Key)> Entries =>
        from row in Enumerable.Range(0, Weights.Length) from column in Enumerable.Range(0, row + 1) select (row, column, $"harmonics.{row}.{column}");

    /// <summary>Takes a sample if one is due. That depends on the steps alone, and not on where the run will stop.</summary>
    public bool Takes(double time)
    {
        double weight = time - last;
        if (weight < spacing || time > settings.End) return false;
        (last, longestGap, Samples, Weights[0]) = (time, Math.Max(longestGap, weight), Samples + 1, 1);
        for (int k = 0; k < omegas.Length; k++) (Weights[2 * k + 2], Weights[2 * k + 1]) = Math.SinCos(omegas[k] * time);
        for (int row = 0; row < Weights.Length; row++)
        {
            for (int column = 0; column <= row; column++) normal[row, column] += weight * Weights[row] * Weights[column];
        }
        foreach (ref double value in Weights.AsSpan()) value *= weight;
        return true;
    }

    /// <summary>Null if the samples cannot tell the constituents apart at all.</summary>
    public double[][]? Inverse()
    {
        Matrix<double> whole = Matrix<double>.Build.Dense(Weights.Length, Weights.Length, (i, j) => normal[Math.Max(i, j), Math.Min(i, j)]);
        return Samples >= Weights.Length && whole.ConditionNumber() < WorstCondition ? whole.Inverse().ToRowArrays() : null;
    }

    /// <summary>Why a constituent cannot be trusted in a record that runs until a time, or null if it can.</summary>
    public string? Doubt(Constituent tide, double until)
    {
        double length = Math.Max(0, Math.Min(until, settings.End) - settings.Start);
        (string rival, double gap) = settings.Constituents.Where(other => other != tide)
            .Select(other => (other.Name, Gap: Math.Abs(other.Omega - tide.Omega))).Append(("the mean", tide.Omega)).MinBy(other => other.Item2);

        // Rayleigh's criterion, with room for a period that was typed to four digits.
        return 2 * Math.PI / gap is var needed && length < 0.999 * needed
            ? $"a record of {length:G6} s cannot separate {tide.Name} from {rival}, which takes {needed:G6} s"
            : longestGap >= tide.Period / 2 ? $"steps of up to {longestGap:G6} s are too long for {tide.Name}" : null;
    }

    /// <summary>Whether a checkpoint holds the samples that this fit would have taken by then.</summary>
    public bool Continues(RunClock clock) =>
        Defining().All(entry => clock.Carried.GetValueOrDefault(entry.Key, double.NaN) == entry.Value)
        && Math.Min(clock.Carried["harmonics.end"], clock.Time) == Math.Min(settings.End, clock.Time);

    public void Save(Dictionary<string, double> carried)
    {
        foreach ((string key, double value) in Defining()) carried[key] = value;
        (carried["harmonics.end"], carried["harmonics.last"]) = (settings.End, last);
        (carried["harmonics.gap"], carried["harmonics.samples"]) = (longestGap, Samples);
        foreach ((int row, int column, string key) in Entries) carried[key] = normal[row, column];
    }

    public void Restore(IReadOnlyDictionary<string, double> carried)
    {
        (last, longestGap, Samples) = (carried["harmonics.last"], carried["harmonics.gap"], (long)carried["harmonics.samples"]);
        foreach ((int row, int column, string key) in Entries) normal[row, column] = carried[key];
    }

    (string Key, double Value)[] Defining() =>
        [("harmonics.start", settings.Start), ("harmonics.count", omegas.Length), .. omegas.Select((omega, k) => ($"harmonics.omega.{k}", omega))];
}
