using HpcDg.Cases.Reading;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Speed-up, efficiency, imbalance and waiting, against the ranks.</summary>
internal static class ScalingCharts
{
    static readonly Axis Ranks = new("ranks", Scale.Logarithmic);

    public static Figure Of(string title, IReadOnlyList<ScalingRow> rows)
    {
        (int fewest, int most) = (rows.Min(row => row.Point.Ranks), rows.Max(row => row.Point.Ranks));
        Chart Panel(string name, Axis axis, Func<ScalingRow, double?> value, Func<int, double> ideal) => new(
            name, Ranks, axis, [new("ideal", [(fewest, ideal(fewest)), (most, ideal(most))], Stroke.Guide), .. Curves(rows, value)]);

        return new(
            title,
            [
                Panel("Speed-up", new("times one rank", Scale.Logarithmic), row => row.Speedup, ranks => ranks),
                Panel("Efficiency", new("%", Scale.Linear), row => 100 * row.Efficiency, _ => 100),
                Panel("Imbalance", new("work of the busiest rank over the mean, %", Scale.Linear), row => 100 * row.Cost?.Imbalance, _ => 0),
                Panel("Waiting", new("% of the mean rank's step", Scale.Linear), row => 100 * (row.Cost?.HaloWait + row.Cost?.CollectiveWait), _ => 0),
            ],
            columns: 2);
    }

    static IEnumerable<Series> Curves(IEnumerable<ScalingRow> rows, Func<ScalingRow, double?> value) =>
        from row in rows
        where row.Cost is not null
        orderby row.Status
        group (X: (double)row.Point.Ranks, Y: value(row) ?? double.NaN) by (row.Point.Kind, row.Status) into curve
        select new Series($"{Setting.WordFor(curve.Key.Kind)}, {Setting.WordFor(curve.Key.Status)}", [.. curve], curve.Key.Status switch
        {
            Status.Model => Stroke.Line,
            Status.Oversubscribed => Stroke.Marks,
            _ => Stroke.MarkedLine,
        });
}
