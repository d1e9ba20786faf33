using HpcDg.Messages;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HpcDg.Cli.Studies;

/// <summary>Draws charts side by side, under one title and over one legend. A label has the same colour in all of them.</summary>
internal sealed class Figure(string title, IReadOnlyList<Chart> charts, int columns)
{
    const int PanelWidth = 520, PanelHeight = 400, LineHeight = 26, Margin = 12;

    /// <summary>More would be unreadable, and the tables hold the rest.</summary>
    public const int MostCharts = 24;

    static readonly ScottPlot.Palettes.Category10 Palette = new();

    static readonly MarkerShape[] Marks =
        [MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond, MarkerShape.Eks];

    readonly string[] labels =
        [.. charts.SelectMany(chart => chart.Series).Where(series => series.Stroke != Stroke.Guide).Select(series => series.Label)
            .Distinct()];

    /// <summary>Skia looks for fonts in /usr/share/fonts alone, and without one draws no text. Null if there is none.</summary>
    public static string? Font => SKFontManager.Default.FontFamilies.Where(name => name != "").MinBy(name => name != "DejaVu Sans");

    /// <summary>Pixels for each of the screen's, for print.</summary>
    public int Zoom { get; init; } = 1;

    public static void RequireFont() =>
        _ = Font ?? throw new InputException("Plots need a font in /usr/share/fonts. Install one, such as Debian's fonts-dejavu-core.");

    public byte[] Png()
    {
        Fonts.Default = Font!;
        using var font = new SKFont(Fonts.GetTypeface(Fonts.Default, bold: false, italic: false), 15);
        using var ink = new SKPaint { IsAntialias = true, StrokeWidth = 2 };
        int count = Math.Min(charts.Count, MostCharts), across = Math.Clamp(count, 1, columns), down = (count + across - 1) / across;
        int width = Math.Max(across * PanelWidth, 3 * PanelWidth / 2), top = LineHeight + Margin, bottom = top + down * PanelHeight;
        int entryWidth = 3 * LineHeight + (int)labels.Select(label => font.MeasureText(label)).DefaultIfEmpty().Max();
        int perLine = Math.Max(1, (width - 2 * Margin) / entryWidth), lines = (labels.Length + perLine - 1) / perLine;

        using var surface = SKSurface.Create(new SKImageInfo(Zoom * width, Zoom * (bottom + lines * LineHeight + Margin)));
        SKCanvas canvas = surface.Canvas;
        canvas.Clear(SKColors.White);
        canvas.Scale(Zoom);
        foreach ((int k, Chart chart) in charts.Take(count).Index())
        {
            using Plot plot = Draw(chart);
            plot.ScaleFactor = Zoom;
            using SKImage panel = SKImage.FromEncodedData(plot.GetImageBytes(Zoom * (width / across), Zoom * PanelHeight, ImageFormat.Bmp));
            canvas.DrawImage(panel, SKRect.Create(k % across * width / across, top + k / across * PanelHeight, width / across, PanelHeight));
        }
        canvas.DrawText(title, Margin, LineHeight, font, ink);
        foreach ((int k, string label) in labels.Index())
        {
            float x = 4 * Margin + k % perLine * entryWidth, y = bottom + (k / perLine + 0.7f) * LineHeight;
            ink.Color = Palette.GetColor(k).ToSKColor();
            canvas.DrawRect(x, y - 8, LineHeight, 6, ink);
            canvas.DrawText(label, x + LineHeight + 6, y, font, ink);
        }
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode();
        return data.ToArray();
    }

    Plot Draw(Chart chart)
    {
        var plot = new Plot();
        plot.Title(chart.Title, size: 14);
        Label(plot.Axes.Bottom, chart.X);
        Label(plot.Axes.Left, chart.Y);
        foreach (Series series in chart.Series)
        {
            Coordinates[] points = [.. series.Points
                .Select(point => new Coordinates(Place(point.X, chart.X), Place(point.Y, chart.Y)))
                .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))];
            if (points.Length > 0) Add(plot, series, points);
        }
        plot.Axes.Margins(0.12, 0.15);
        return plot;
    }

    void Add(Plot plot, Series series, Coordinates[] points)
    {
        ScottPlot.Plottables.Scatter line = plot.Add.Scatter(points);
        if (series.Stroke == Stroke.Guide)
        {
            (line.Color, line.LinePattern, line.MarkerSize) = (Colors.Gray, LinePattern.DenselyDashed, 0);
            ScottPlot.Plottables.Text text = plot.Add.Text(series.Label, points[0]);
            (text.LabelFontColor, text.LabelAlignment) = (Colors.DimGray, Alignment.UpperLeft);
            return;
        }
        int index = labels.IndexOf(series.Label);
        (line.Color, line.MarkerShape) = (Palette.GetColor(index), Marks[index % Marks.Length]);
        (line.LineWidth, line.MarkerSize) = (series.Stroke == Stroke.Marks ? 0 : 1.5f, series.Stroke == Stroke.Line ? 0 : 7);
        line.MarkerLineWidth = 1.5f;
    }

    static double Place(double value, Axis axis) => axis.Scale == Scale.Logarithmic ? Math.Log10(value) : value;

    static void Label(IAxis drawn, Axis axis)
    {
        (drawn.Label.Text, drawn.Label.FontSize, drawn.Label.Bold) = (axis.Label, 13, false);
        drawn.TickGenerator = axis.Scale == Scale.Logarithmic
            ? new LogarithmicTicks()
            : new NumericAutomatic { IntegerTicksOnly = axis.Scale == Scale.Whole, LabelFormatter = LogarithmicTicks.Text };
    }
}
