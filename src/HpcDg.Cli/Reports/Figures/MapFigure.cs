using HpcDg.Cli.Studies;
using HpcDg.Meshes;
using HpcDg.Output.Previews;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using Box = HpcDg.Meshes.Box;

namespace HpcDg.Cli.Reports.Figures;

/// <summary>Maps of one slice of a frame, as PNG.</summary>
internal sealed class MapFigure
{
    const int Widest = 1600, Highest = 1200, FontSize = 30, MostNamed = 30;

    /// <summary>A body thinner than this is drawn stretched, as the page draws it.</summary>
    const double Thinnest = 6;

    static readonly PixelPadding Margins = new(170, 270, 120, 80);

    readonly RunOutline run;
    readonly Surface surface;
    readonly Frame frame;
    readonly int slice, width, height;
    readonly Box box;
    readonly Raster raster;

    public MapFigure(RunOutline run, Surface surface, int slice, Frame frame)
    {
        (this.run, this.surface, this.slice, this.frame) = (run, surface, slice, frame);
        box = Box.Around([.. Pieces.SelectMany(piece => (int[])[piece.A, piece.B, piece.C]).Select(k => new Vertex(surface.X[k], surface.Y[k], 0))]);
        double squeeze = run.IsGeographic && Plane.Axes == (0, 1) ? double.CosPi((box.Top + box.Bottom) / 360) : 1;
        double aspect = Math.Clamp(squeeze * (box.Right - box.Left) / (box.Top - box.Bottom), 1 / Thinnest, Thinnest);
        (width, height) = ((int)Math.Min(Widest, Highest * aspect), (int)Math.Min(Highest, Widest / aspect));
        raster = new(surface, slice, box, width, height);
    }

    Plane Plane => surface.Planes[slice];

    IEnumerable<Piece> Pieces => surface.Pieces.Where(piece => piece.Slice == slice);

    public byte[] Png(int field, string title)
    {
        Fonts.Default = Figure.Font!;
        using var plot = new Plot();
        (double low, double high) = frame.Range(field);
        Quantity quantity = Quantity.Of(frame.Fields[field], run).Spanning(low, high);
        if (run.HasWater && frame.Values[field].Any(float.IsNaN)) AddLand(plot);
        Heatmap map = Add(plot, raster.Paint(frame.Values[field], quantity.Colours == ColourMap.Cyclic ? 360 : 0), quantity);
        IAxis bar = plot.Add.ColorBar(map).Axis;
        Style(bar, quantity.Caption);
        bar.Label.OffsetX = 1.5f * FontSize;
        AddOutline(plot);
        if (Plane.Axis < 0) AddStations(plot);

        plot.Title(title, FontSize);
        plot.Axes.Title.Label.Bold = false;
        Style(plot.Axes.Bottom, Quantity.OfAxis(Plane.Axes.Across, run).Caption);
        Style(plot.Axes.Left, Quantity.OfAxis(Plane.Axes.Up, run).Caption);
        plot.HideGrid();
        plot.Axes.SetLimits(box.Left, box.Right, box.Bottom, box.Top);
        float spare = Math.Max(0, 900 - width) / 2;
        plot.Layout.Fixed(new PixelPadding(Margins.Left + spare, Margins.Right + spare, Margins.Bottom, Margins.Top));
        return plot.GetImageBytes(width + (int)(Margins.Horizontal + 2 * spare), height + (int)Margins.Vertical, ImageFormat.Png);
    }

    static void Style(IAxis axis, string label)
    {
        (axis.Label.Text, axis.Label.FontSize, axis.Label.Bold, axis.TickLabelStyle.FontSize) = (label, FontSize, false, 0.8f * FontSize);
        axis.TickGenerator = new NumericAutomatic { LabelFormatter = LogarithmicTicks.Text, TickDensity = 0.5 };
    }

    Heatmap Add(Plot plot, double[,] pixels, Quantity quantity)
    {
        Heatmap map = plot.Add.Heatmap(pixels);
        double room = quantity.High > quantity.Low ? 0 : Math.Max(Math.Abs(quantity.High), 1) / 2;
        map.Colormap = new ScottPlot.Colormaps.Custom([.. quantity.Colours.Table().Chunk(3).Select(rgb => new Color(rgb[0], rgb[1], rgb[2]))]);
        (map.ManualRange, map.Rectangle) = (new(quantity.Low - room, quantity.High + room), new CoordinateRect(box.Left, box.Right, box.Bottom, box.Top));
        return map;
    }

    void AddLand(Plot plot)
    {
        float[] heights = Array.ConvertAll(frame.Values[^1], depth => -depth);
        float[] dry = [.. heights.Where((_, k) => float.IsNaN(frame.Values[0][k])).DefaultIfEmpty()];
        Add(plot, raster.Paint(heights), new("", "") { Colours = ColourMap.Land, Low = dry.Min(), High = dry.Max() });
    }

    void AddOutline(Plot plot)
    {
        foreach (Piece piece in Pieces.Where(piece => (piece.Tag & Piece.Outline) != 0))
        {
            LinePlot line = plot.Add.Line(surface.X[piece.A], surface.Y[piece.A], surface.X[piece.B], surface.Y[piece.B]);
            (line.LineColor, line.LineWidth) = (Colors.DarkSlateGray, 2);
        }
    }

    void AddStations(Plot plot)
    {
        foreach ((string name, Vertex at) in run.Stations.Count <= MostNamed ? run.Stations : [])
        {
            plot.Add.Marker(at.X, at.Y, MarkerShape.FilledCircle, 18, Colors.White);
            plot.Add.Marker(at.X, at.Y, MarkerShape.FilledCircle, 12, Colors.Black);
            ScottPlot.Plottables.Text text = plot.Add.Text(name, at.X, at.Y);
            (bool isRight, bool isHigh) = (at.X > box.Right - (box.Right - box.Left) / 5, at.Y > box.Top - (box.Top - box.Bottom) / 10);
            text.LabelAlignment = isRight ? isHigh ? Alignment.UpperRight : Alignment.LowerRight : isHigh ? Alignment.UpperLeft : Alignment.LowerLeft;
            (text.LabelFontSize, text.LabelBackgroundColor, text.OffsetX) = (0.8f * FontSize, Colors.White.WithAlpha(0.7), isRight ? -12 : 12);
        }
    }
}
