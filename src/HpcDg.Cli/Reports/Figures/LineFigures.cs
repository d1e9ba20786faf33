using HpcDg.Cli.Studies;
using HpcDg.Output.Previews;
using HpcDg.Text;

namespace HpcDg.Cli.Reports.Figures;

/// <summary>The stations of a run, and its fields along a line, as figures.</summary>
internal static class LineFigures
{
    const int Columns = 3;

    /// <summary>A figure for each field, with a panel for each station. A box has a panel for each species. Long lists go on in further figures.</summary>
    public static IEnumerable<(string Name, Figure Figure)> OfStations(Report report) =>
        from curves in report.Stations.Where(curve => curve.Computed.Rows > 1)
            .GroupBy(curve => report.Run.Dimension == 0 ? "box" : $"stations-{curve.Gauge.Field}")
        from part in curves.Chunk(Figure.MostCharts).Index()
        select (part.Index == 0 ? curves.Key : $"{curves.Key}-{part.Index + 1}",
            new Figure(report.Run.Title, [.. part.Item.Select(curve => Panel(curve, report.Run))], part.Item.Length == 4 ? 2 : Columns) { Zoom = 2 });

    public static Figure Profile(RunOutline run, Surface surface, Frame frame, int field, string title)
    {
        int[] points = [.. surface.Pieces.OrderBy(piece => surface.X[piece.A] + surface.X[piece.B]).SelectMany(piece => (int[])[piece.A, piece.B])];
        Series Line(string label, float[] values, int sign) => new(label, [.. points.Select(k => (surface.X[k], (double)sign * values[k]))], Stroke.Line);

        Quantity quantity = Quantity.Of(frame.Fields[field], run);
        Series[] lines = [Line(quantity.Label, frame.Values[field], 1), .. run.HasWater && field == 0 ? [Line("Bed", frame.Values[^1], -1)] : (Series[])[]];
        return new(run.Title, [new(title, new(Quantity.OfAxis(0, run).Caption, Scale.Linear), new(quantity.Caption, Scale.Linear), lines)], 1) { Zoom = 2 };
    }

    static Chart Panel(Curve curve, RunOutline run)
    {
        (Quantity time, double span) = (Quantity.OfTime(run), curve.Computed.Times[^1] - curve.Computed.Times[0]);
        (string unit, double length) = time.Unit != "s" || span < 7200 ? (time.Unit, 1) : span < 4 * 86400 ? ("h", 3600) : ("days", 86400);
        string label = run.Epoch is { } epoch ? $"Time ({unit} since {Timestamp.Format(epoch)})" : (time with { Unit = unit }).Caption;
        Series Line(string name, Trace trace, Stroke stroke) =>
            new(name, [.. trace.Times.ToArray().Zip(trace.Values.ToArray(), (t, y) => (t / length, y))], stroke);

        string title = run.Dimension == 0 ? curve.Gauge.Field : curve.Gauge.Station;
        if (curve.Comparison is { Count: > 0 } errors) title += $": RMS error {errors.Rms:G3}, bias {errors.Bias:G3}";
        Series[] observed = curve.Observed is { Rows: > 0 } readings ? [Line("observed", readings, Stroke.Marks)] : [];
        return new(title, new(label, Scale.Linear), new(Quantity.Of(curve.Gauge.Field, run).Caption, Scale.Linear),
            [Line("computed", curve.Computed, Stroke.Line), .. observed]);
    }
}
