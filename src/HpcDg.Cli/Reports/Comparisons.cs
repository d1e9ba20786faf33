using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports;

/// <summary>Walks through the observations in step with the rows of the stations, so that neither is held in memory.</summary>
internal sealed class Comparisons
{
    readonly ResultTable observed;
    readonly int[] all;
    readonly double[] before;
    readonly Action<int, double, double> onReading;
    double timeBefore = double.NaN;
    bool hasRow;

    /// <param name="onReading">Given each observation that lies within the run: its column of the stations, its time and its value.</param>
    public Comparisons(ResultTable observed, Gauge[] stations, Action<int, double, double> onReading)
    {
        (this.observed, this.onReading) = (observed, onReading);
        (all, Columns, before) = (new int[observed.Columns.Length], new int[observed.Columns.Length], new double[observed.Columns.Length]);
        Dictionary<Gauge, int>? places = all.Length > 0 ? Places(stations) : null;
        for (int k = 0; k < all.Length; k++) (all[k], Columns[k]) = (k, places!.GetValueOrDefault(observed.Columns[k], -1));
        (Results, hasRow) = (Array.ConvertAll(observed.Columns, gauge => new Comparison(gauge)), observed.Next(all));
    }

    /// <summary>For each observed gauge, its column of the stations, or -1.</summary>
    public int[] Columns { get; }

    public Comparison[] Results { get; }

    /// <summary>Takes the observations up to the next row of the stations.</summary>
    public void Reach(double time, double[] row)
    {
        // Times of output are sums, and may miss the round time of an observation by rounding.
        for (double rounding = 1e-12 * Math.Abs(time); hasRow && observed.Time <= time + rounding; hasRow = observed.Next(all))
        {
            double share = observed.Time >= time - rounding ? 1 : (observed.Time - timeBefore) / (time - timeBefore);
            for (int k = 0; k < all.Length && !double.IsNaN(share); k++)
            {
                if (Columns[k] < 0 || double.IsNaN(observed.Values[k])) continue;
                Results[k].Add((share == 1 ? row[Columns[k]] : before[k] + share * (row[Columns[k]] - before[k])) - observed.Values[k]);
                onReading(Columns[k], observed.Time, observed.Values[k]);
            }
        }
        for (int k = 0; k < all.Length; k++) before[k] = Columns[k] < 0 ? double.NaN : row[Columns[k]];
        timeBefore = time;
    }

    static Dictionary<Gauge, int> Places(Gauge[] gauges)
    {
        Dictionary<Gauge, int> places = [];
        for (int k = 0; k < gauges.Length; k++) places[gauges[k]] = k;
        return places;
    }
}
