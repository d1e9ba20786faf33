using HpcDg.Discretization.Local;
using HpcDg.Parallel;

namespace HpcDg.Time;

/// <summary>How many nodes of the whole mesh need steps how short, in bins of an eighth of an octave below the fastest pace.</summary>
internal sealed class PaceCensus(Communicator ranks)
{
    const int BinsPerOctave = 8, Bins = BinsPerOctave * Levels.Finest;

    /// <summary>What a long step costs beside its stages, in steps of every node.</summary>
    const double Overhead = 0.4;

    /// <summary>A longer step trusts the paces for longer, so it has to save this share of the work for each doubling.</summary>
    const double Worthwhile = 0.05;

    readonly long[] nodes = new long[Bins];

    /// <summary>The cheapest long step, in steps of the fastest pace.</summary>
    public double Stretch { get; private set; } = 1;

    /// <summary>How many times less work that is than one step for all.</summary>
    public double Gain { get; private set; } = 1;

    public void Clear() => Array.Clear(nodes);

    /// <param name="slowness">The fastest pace over that of these nodes.</param>
    public void Add(double slowness, int count) => nodes[Bin(slowness)] += count;

    /// <summary>Collective.</summary>
    public void Close()
    {
        ranks.Reduce(nodes, Reduction.Sum);
        (double all, double least, Stretch, Gain) = (Work(0), double.MaxValue, 1, 1);
        for (int bin = 0; bin < Bins && all > 0; bin++)
        {
            double cost = (Work(bin) + Overhead * all) / Slowness(bin), weighed = cost * (1 + Worthwhile * bin / BinsPerOctave);
            if (weighed < least) (least, Stretch, Gain) = (weighed, Slowness(bin), all / cost);
        }
    }

    static int Bin(double slowness)
    {
        if (!(slowness < 1 << Levels.Finest)) return Bins - 1;
        // The exponent and the first three bits of the fraction.
        return Math.Max(0, (int)(BitConverter.DoubleToInt64Bits(slowness) >> 49) - BinsPerOctave * 1023);
    }

    /// <summary>Of a bin's fastest nodes.</summary>
    static double Slowness(int bin) => Math.ScaleB(1 + (double)(bin % BinsPerOctave) / BinsPerOctave, bin / BinsPerOctave);

    /// <summary>The steps of all nodes in a long step that just suits one bin.</summary>
    double Work(int longest)
    {
        double sum = 0;
        for (int bin = 0; bin < Bins; bin++) sum += nodes[bin] << Math.Max(0, (longest - bin + BinsPerOctave - 1) / BinsPerOctave);
        return sum;
    }
}
