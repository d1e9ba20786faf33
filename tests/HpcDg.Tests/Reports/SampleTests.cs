using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using HpcDg.Cli.Reports;
using HpcDg.Cli.Reports.Page;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Output.Previews;
using HpcDg.Tests.Support;
using SkiaSharp;

namespace HpcDg.Tests.Reports;

/// <summary>What a run keeps for its report, and how that is thinned.</summary>
public class SampleTests : ReportTest
{
    [Fact]
    public void Samples_lie_on_the_polynomials_between_the_nodes()
    {
        Run(Ramp, "space.order=3", "mesh.grid.shape=quad", "transport.species.c.initial=(x - t)^3 + y^2", "time.end=0.01");
        (Surface surface, Frame frame) = Sample(0);
        Assert.True(surface.Divisions >= 6);
        Assert.Equal(2, Area(surface), 1e-12);
        Assert.All(frame.Values[0].Index(), at => Assert.Equal(Math.Pow(surface.X[at.Index], 3) + Math.Pow(surface.Y[at.Index], 2), at.Item, 1e-6));
    }

    [Fact]
    public void A_large_mesh_on_three_ranks_is_thinned_and_keeps_its_peak()
    {
        Hpcdg.RunCase(3, Folder.Write("case.toml", Ramp), Files.Results, "space.order=0", "mesh.grid.cells=[300,150]", "time.end=1e-9", "output={formats=[]}",
            "transport.species.c.initial=x + 100 * (abs(x - 0.701) + abs(y - 0.301) < 0.004)").Expect(0);
        (Surface surface, Frame frame) = Sample(^1);
        using JsonDocument summary = JsonDocument.Parse(File.ReadAllText(Files.Summary));
        Assert.Equal((0, 90_000), (surface.Divisions, surface.Elements));
        Assert.Equal(2, Area(surface), 1e-3);
        Assert.Equal([0, 1, 2], surface.Pieces.Select(piece => piece.Tag >> 13).Distinct().Order());
        Assert.Equal(summary.RootElement.GetProperty("fields").GetProperty("c").GetProperty("max").GetDouble(), frame.Range(0).High, 1e-5);
        Assert.All(frame.Values[0].Index().Where(at => Math.Abs(surface.X[at.Index] - 0.7) > 0.05), at => Assert.Equal(surface.X[at.Index], at.Item, 0.01));
        Assert.Contains("90,000 elements are thinned", File.ReadAllText(Files.Page));
    }

    [Fact]
    public void Many_times_are_thinned_and_the_highest_is_kept()
    {
        // The source makes c rise until the 101st of 251 times, and then fall.
        Run(Ramp, "time={end=0.251,dt=0.001}", "output={every=0.001}", "transport.velocity=[0,0]", "transport.species.c={source='0.101 - t'}");
        Assert.InRange(Files.Frames().Count, 60, 122);
        Assert.Equal(0.101, Assert.Single(Files.Frames(), frame => frame.Occasion == Occasion.Peak).Time, 1e-9);
        Assert.Contains("of the 252 times", File.ReadAllText(Files.Page));
    }

    [Fact]
    public void A_page_that_is_short_of_room_keeps_the_ends_of_the_run()
    {
        const int Room = 200_000;
        Run(Ramp, "output.every=0.005", "transport.species.c.initial=sin(9 * x * y)");
        var report = new Report(Files);
        using var text = new MemoryStream();
        using var blobs = new Blobs();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            new MapData(report, json, blobs).Write(Room);
            json.WriteEndObject();
        }
        double[] times = [.. JsonNode.Parse(text.ToArray())["frames"].AsArray().Select(frame => (double)frame["time"]).Order()];
        Assert.InRange(text.Length + blobs.Bytes, 0.9 * Room, Room);
        Assert.Equal((0, 0.5), (times[0], times[^1]));
        Assert.All(times.Zip(times[1..]), pair => Assert.InRange(pair.Second - pair.First, 0, 2 * 0.5 / (times.Length - 1)));
        Assert.Equal($"The slider has {times.Length} of the 101 times of the fields.", Assert.Single(report.Notes));
    }

    [Fact]
    public void A_restart_continues_the_samples_and_a_fresh_run_replaces_them()
    {
        Run(Ramp, "time.end=0.25");
        Folder.Write("out/report/mine.txt", "");
        Resume(Ramp);
        Resume(Ramp);
        Assert.Equal([0, 0.125, 0.25, 0.375, 0.5], Files.Frames().Select(frame => frame.Time));
        Run(Ramp, "mesh.refine=1", "time.end=0.125");
        Assert.Equal([0, 0.125], Files.Frames().Select(frame => frame.Time));
        Assert.Single(Directory.GetFiles(Files.Folder, "surface-*"));
        Assert.True(File.Exists(Folder.File("out/report/mine.txt")));
    }

    [Fact]
    public void A_run_stands_whatever_becomes_of_its_report()
    {
        Run(Ramp);
        byte[] stations = File.ReadAllBytes(Files.Stations);
        Directory.Delete(Files.Folder, recursive: true);
        Folder.Write("out/report", "in the way");
        Assert.StartsWith("The report is incomplete", Assert.Single(Run(Ramp).Warnings));
        Assert.Equal(stations, File.ReadAllBytes(Files.Stations));

        Directory.CreateDirectory($"{Files.Page}.partial");
        var reporter = new Reporter(Files.Results);
        reporter.Conclude(new(true, null, null), fault: null);
        Assert.StartsWith("The results are whole, but there is no report", Assert.Single(reporter.Warnings));
        Assert.Contains("no results of a run", Assert.Throws<InputException>(() => Report(Folder.Root)).Message);
    }

    [Fact]
    public void Figures_show_the_field_in_the_colours_of_the_page()
    {
        Run(Ramp);
        Report(Files.Results, "--png", "--at", "0");
        Assert.Equal(["c.png", "stations-c.png"], Directory.GetFiles(Folder.File("out/figures")).Select(Path.GetFileName).Order());

        // The map is 1600 by 800 pixels, 170 from the left and 80 from the top. At (1.5, 0.75), c is three quarters of the way up.
        using SKBitmap map = SKBitmap.Decode(Folder.File("out/figures/c.png"));
        SKColor pixel = map.GetPixel(170 + 1200, 80 + 200);
        Assert.Equal(ColourMap.Sequential.Table().AsSpan(3 * 191, 3).ToArray(), [pixel.Red, pixel.Green, pixel.Blue], (a, b) => Math.Abs(a - b) <= 3);
    }

    [Fact]
    public void A_thinned_series_is_short_and_keeps_its_order_its_ends_and_its_peaks() => Gen.Double[-1, 1].Array[1, 3000].Check(100, values =>
    {
        var trace = new Trace(mostPoints: 100);
        foreach ((int row, double value) in values.Index()) trace.Add(row, value);
        trace.Close();
        (double[] times, double[] kept) = (trace.Times.ToArray(), trace.Values.ToArray());
        Assert.InRange(times.Length, Math.Min(50, values.Length), 103);
        Assert.Equal(times.Order(), times);
        Assert.Equal(times.Select(time => values[(int)time]), kept);
        Assert.Equal((values.Min(), values.Max(), values.Length - 1), (kept.Min(), kept.Max(), times[^1]));
    });

    [Theory]
    [InlineData(-0.5, 2, "diverging", -2)]
    [InlineData(-0.01, 2, "sequential", -0.01)]
    public void Colours_diverge_only_where_both_signs_matter(double low, double high, string colours, double from)
    {
        Quantity quantity = new Quantity("c", "").Spanning(low, high);
        Assert.Equal((colours, from, high), (quantity.Colours.Name, quantity.Low, quantity.High));
    }

    static double Area(Surface surface)
    {
        Vertex At(int point) => new(surface.X[point], surface.Y[point], 0);
        return surface.Pieces.Sum(piece => Polygon.Turn(At(piece.A), At(piece.B), At(piece.C)) / 2);
    }

    (Surface, Frame) Sample(Index frame) => (Files.SurfaceOf(Files.Frames()[frame]), Files.Read(Files.Frames()[frame]));
}
