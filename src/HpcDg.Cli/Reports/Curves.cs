using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports;

/// <summary>A column of a table, thinned for a plot, and what was observed of it.</summary>
internal sealed record Curve(Gauge Gauge, Trace Computed)
{
    public Trace? Observed { get; set; }

    public Comparison? Comparison { get; set; }
}

/// <summary>Reads the tables of a run into curves, in one pass and in bounded memory.</summary>
internal static class Curves
{
    const int MostCurves = 2000, FewestPoints = 100, MostPoints = 4000;

    /// <summary>In all the curves of each kind together.</summary>
    const int ComputedPoints = 400_000, ObservedPoints = 200_000, HistoryPoints = 100_000;

    /// <summary>The comparisons use every row. If there are too many columns to plot, the observed ones come first.</summary>
    public static (List<Curve> Curves, Comparison[] Comparisons) OfStations(ReportFiles files, List<string> notes)
    {
        using ResultTable table = new(files.Stations), observed = new(files.Observations);
        var byColumn = new Curve?[table.Columns.Length];
        var comparisons = new Comparisons(observed, table.Columns, (column, time, value) => byColumn[column]?.Observed!.Add(time, value));
        (int shown, int points, var isRead) = (0, Points(ComputedPoints, Math.Min(byColumn.Length, MostCurves)), new bool[byColumn.Length]);
        for (int k = 0; k < comparisons.Columns.Length; k++)
        {
            if (comparisons.Columns[k] is not (>= 0 and var column) || Show(column) is not { } curve) continue;
            (curve.Observed, curve.Comparison) = (new(Points(ObservedPoints, comparisons.Columns.Length)), comparisons.Results[k]);
        }
        for (int column = 0; column < byColumn.Length && shown < MostCurves; column++) Show(column);

        List<Curve> curves = Fill(table, byColumn, Where(isRead), keepsGaps: true, () => comparisons.Reach(table.Time, table.Values));
        if (shown < byColumn.Length) notes.Add($"Of the {byColumn.Length:N0} columns of stations.csv, {shown:N0} are plotted.");
        if (table.BrokenRows > 0) notes.Add($"Rows of stations.csv that are damaged, and left out: {table.BrokenRows:N0}.");
        if (curves is [{ Computed: { IsThinned: true } trace }, ..])
            notes.Add($"The {trace.Rows:N0} rows of stations.csv are thinned to {trace.Times.Length:N0} points: the lowest and highest of each stretch.");
        if (curves.Exists(curve => curve.Observed is { IsThinned: true }))
            notes.Add("Observations are thinned for the plots, keeping their peaks. The RMS error and the bias use all of them.");
        return (curves, comparisons.Results);

        Curve? Show(int column)
        {
            isRead[column] = true;
            if (byColumn[column] is null && shown < MostCurves) (byColumn[column], shown) = (new(table.Columns[column], new(points)), shown + 1);
            return byColumn[column];
        }
    }

    public static List<Curve> OfHistory(ReportFiles files)
    {
        using var table = new ResultTable(files.History);
        var (curves, all) = (new Curve?[Math.Min(table.Columns.Length, MostCurves)], new int[Math.Min(table.Columns.Length, MostCurves)]);
        for (int k = 0; k < all.Length; k++) (curves[k], all[k]) = (new(table.Columns[k], new(Points(HistoryPoints, all.Length))), k);
        return Fill(table, curves, all, keepsGaps: false, onRow: null);
    }

    static int Points(int inAll, int curves) => Math.Clamp(inAll / Math.Max(1, curves), FewestPoints, MostPoints);

    static int[] Where(bool[] flags)
    {
        List<int> places = [];
        for (int k = 0; k < flags.Length; k++)
        {
            if (flags[k]) places.Add(k);
        }
        return places.ToArray();
    }

    static List<Curve> Fill(ResultTable table, Curve?[] byColumn, int[] read, bool keepsGaps, Action? onRow)
    {
        while (table.Next(read))
        {
            foreach (int column in read)
            {
                if (keepsGaps || !double.IsNaN(table.Values[column])) byColumn[column]?.Computed.Add(table.Time, table.Values[column]);
            }
            onRow?.Invoke();
        }
        List<Curve> curves = [.. byColumn.OfType<Curve>()];
        foreach (Curve curve in curves)
        {
            curve.Computed.Close();
            curve.Observed?.Close();
        }
        return curves;
    }
}
