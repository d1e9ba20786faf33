namespace HpcDg.Cli.Studies.Convergence;

/// <summary>The plots of a convergence study, with a panel for each field.</summary>
internal sealed class ConvergenceCharts(string title, Ladder ladder, IReadOnlyList<Measurement> rows)
{
    readonly Axis error =
        new(ladder.Against == Yardstick.Exact ? "relative L2 error" : "relative L2 difference from the next run", Scale.Logarithmic);

    public Figure AgainstSize() => Panels(
        new(ladder.SweepsTime ? "time step" : "cell size, relative to the first mesh", Scale.Logarithmic),
        field => field.GroupBy(row => row.Order)
            .SelectMany(order => Guide([.. order]).Prepend(Curve($"order {order.Key}", order, row => row.Size))));

    public Figure AgainstOrder() => Panels(
        new("order", Scale.Whole),
        field => field.GroupBy(row => row.Trial.Rung.Level)
            .Select(level => Curve(Name(level.First().Trial.Rung), level, row => row.Order)));

    Figure Panels(Axis across, Func<IEnumerable<Measurement>, IEnumerable<Series>> series) =>
        new(title, [.. rows.GroupBy(row => row.Field).Select(field => new Chart(field.Key, across, error, [.. series(field)]))],
            columns: 3);

    string Name(Rung rung) => ladder.SweepsTime ? $"dt = {rung.Settings.Time.Step!.Value:G4}" : $"{rung.Plan.Elements:N0} elements";

    static Series Curve(string label, IEnumerable<Measurement> runs, Func<Measurement, double> place) =>
        new(label, [.. runs.Select(row => (place(row), row.Error?.L2 ?? double.NaN))]);

    /// <summary>Under the last stretch of a curve, the slope to expect of the mesh, or the whole one nearest to that in time.</summary>
    IEnumerable<Series> Guide(Measurement[] runs)
    {
        int last = Array.FindLastIndex(runs, row => row.Rate is not null);
        if (last < 0) return [];
        (Measurement coarse, Measurement fine) = (runs[last - 1], runs[last]);
        int slope = ladder.SweepsTime ? Math.Max(1, (int)Math.Round(fine.Rate!.Value)) : fine.Trial.Rung.ExpectedRate;
        double low = fine.Error!.L2 / 1.6;
        return [new($"slope {slope}", [(fine.Size, low), (coarse.Size, low * Math.Pow(coarse.Size / fine.Size, slope))], Stroke.Guide)];
    }
}
