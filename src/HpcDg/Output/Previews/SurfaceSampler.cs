using HpcDg.Discretization;
using HpcDg.Parallel;

namespace HpcDg.Output.Previews;

/// <summary>Takes frames of a view. A point that stands for many has their mean, unless one of them is the highest or lowest of all.</summary>
internal sealed class SurfaceSampler
{
    public const int MostFields = 200;

    readonly IView view;
    readonly Communicator ranks;
    readonly Patches patches;
    readonly int[] slots;
    readonly string[] names;
    readonly int shown;
    readonly bool hasSpeed, hasDepth;

    /// <summary>Collective.</summary>
    public SurfaceSampler(IView view, Func<int, int> degree, int mostPoints, Communicator ranks)
    {
        (this.view, this.ranks, patches) = (view, ranks, new(view, mostPoints, ranks));
        var builder = new SurfaceBuilder(patches, degree, mostPoints, ranks);
        (slots, Surface, Hash, names) = (builder.Slots, builder.Surface, builder.Surface.Hash, Names(view));
        (shown, hasSpeed, hasDepth) = (Math.Min(view.Fields.Count, MostFields), HasSpeed(view), view.Backdrop.Count > 0);
    }

    public Surface Surface { get; }

    public ulong Hash { get; }

    /// <summary>The fields of a view's frames.</summary>
    public static string[] Names(IView view) =>
        [.. view.Fields.Take(MostFields), .. HasSpeed(view) ? [Frame.Speed] : (string[])[], .. view.Backdrop.Take(1)];

    /// <summary>Collective.</summary>
    public Frame Take()
    {
        // For each point: the sums of the fields, the number of wet samples and the number of all. For each field: the highest and the lowest, negated.
        (int fields, int width, int next) = (names.Length, names.Length + 2, 0);
        (double[] sums, double[] peaks, long[] peakSlots) = (new double[Surface.X.Length * width], new double[2 * fields], new long[2 * fields]);
        (double[] samples, double[] one, double[] row) = ([], new double[view.Fields.Count + view.Backdrop.Count], new double[fields]);
        peaks.AsSpan().Fill(double.NegativeInfinity);
        patches.ForEach((element, patch) =>
        {
            if (samples.Length != patch.Points.Length * one.Length) samples = new double[patch.Points.Length * one.Length];
            patch.Sample(element, samples);
            for (int k = 0; k < patch.Points.Length; k++)
            {
                Array.Copy(samples, k * one.Length, one, 0, one.Length);
                (int slot, bool isWet) = (slots[next++], Arrange(one, row));
                for (int f = isWet ? 0 : hasDepth ? fields - 1 : fields; f < fields; f++)
                {
                    sums[slot * width + f] += row[f];
                    if (row[f] > peaks[f]) (peaks[f], peakSlots[f]) = (row[f], slot);
                    if (-row[f] > peaks[fields + f]) (peaks[fields + f], peakSlots[fields + f]) = (-row[f], slot);
                }
                sums[slot * width + fields] += isWet ? 1 : 0;
                sums[slot * width + fields + 1]++;
            }
        });
        ranks.Reduce(sums, Reduction.Sum);
        Frame frame = Means(sums);
        if (patches.AreTooMany) KeepPeaks(frame, peaks, peakSlots);
        return frame;
    }

    static bool HasSpeed(IView view) => view is { Fields: ["eta", "u", "v", ..], Backdrop.Count: > 0 } && !view.Fields.Contains(Frame.Speed);

    /// <summary>Puts a sample in the order of the names, and returns whether there is water.</summary>
    bool Arrange(double[] sample, double[] row)
    {
        Array.Copy(sample, row, shown);
        if (hasSpeed) row[shown] = Math.Sqrt(sample[1] * sample[1] + sample[2] * sample[2]);
        if (hasDepth) row[^1] = sample[view.Fields.Count];
        return !hasDepth || !(double.IsNaN(sample[0]) || StationSet.IsDry(view, sample));
    }

    Frame Means(double[] sums)
    {
        var values = new float[names.Length][];
        for (int f = 0, width = names.Length + 2; f < values.Length; f++)
        {
            float[] field = values[f] = new float[Surface.X.Length];
            for (int point = 0; point < field.Length; point++)
            {
                (double sum, double wet, double all) = (sums[point * width + f], sums[point * width + width - 2], sums[point * width + width - 1]);
                field[point] = (float)(hasDepth && f == values.Length - 1 ? sum / all : 2 * wet >= all ? sum / wet : double.NaN);
            }
        }
        return new(names, values);
    }

    void KeepPeaks(Frame frame, double[] own, long[] peakSlots)
    {
        double[] peaks = [.. own];
        ranks.Reduce(peaks, Reduction.Max);
        for (int k = 0; k < peaks.Length; k++) peakSlots[k] = own[k] == peaks[k] && double.IsFinite(own[k]) ? peakSlots[k] : -1;
        ranks.Reduce(peakSlots, Reduction.Max);
        for (int k = peaks.Length - 1; k >= 0; k--)
        {
            if (peakSlots[k] >= 0) frame.Values[k % names.Length][peakSlots[k]] = (float)(k < names.Length ? peaks[k] : -peaks[k]);
        }
    }
}
