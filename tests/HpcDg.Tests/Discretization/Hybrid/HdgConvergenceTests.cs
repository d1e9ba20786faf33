using HpcDg.Tests.Support;
using Xunit.Abstractions;
using static HpcDg.Tests.Discretization.Hybrid.HdgCases;

namespace HpcDg.Tests.Discretization.Hybrid;

public class HdgConvergenceTests(ITestOutputHelper log)
{
    const string Tight = "solver.tolerance=1e-12";

    public static IEnumerable<object[]> Grids =>
        from shape in (string[])["triangle", "quad", "interval"] from order in Enumerable.Range(1, 5) select new object[] { shape, order };

    [Theory]
    [MemberData(nameof(Grids))]
    public void The_state_converges_one_order_above_the_degree_and_the_post_processed_field_two(string shape, int order) =>
        AssertRates(order + 1, order + 2, order < 3 ? 8 : 4, n => OnGrid(shape, n, $"space.order={order}", Tight));

    [Theory]
    [InlineData("triangle")]
    [InlineData("quad")]
    [InlineData("interval")]
    public void Order_0_converges_at_first_order(string shape) => AssertRates(1, 1, 16, n => OnGrid(shape, n, "space.order=0"));

    [Theory]
    [InlineData(CellMix.Triangles, "2", 3, 4)]
    [InlineData(CellMix.Quads, "2", 3, 3.5)]
    [InlineData(CellMix.Mixed, "if(x < 0.5, 2, if(y < 0.5, 3, 5))", 3, 3.5)]
    public void So_do_skewed_meshes_and_mixed_degrees(CellMix mix, string order, double raw, double processed) =>
        AssertRates(raw, processed, 6, n =>
        {
            using var mesh = new SkewedMesh(mix, n);
            return Solver.Run(Manufactured, "mesh={}", mesh.Override, $"space.order={order}");
        });

    [Theory]
    [InlineData("time={ end = 0.1, dt = 0.002, scheme = 'tr-bdf2' }", 1)]
    [InlineData("time={ end = 0.1, dt = 0.002, scheme = 'imex' }", 0)]
    [InlineData("time={ end = 0.03, scheme = 'ssprk3' }", 0)]
    public void Post_processing_gains_its_order_in_time_too(string time, double speed) =>
        AssertRates(3, 4, 3, n => OnGrid("triangle", n, [.. Unsteady, time, $"definitions.speed={speed}"]));

    [Theory]
    [InlineData("triangle")]
    [InlineData("quad")]
    [InlineData("interval")]
    public void The_highest_order_is_exact_to_the_tolerance(string shape) =>
        Assert.InRange(OnGrid(shape, shape == "interval" ? 2 : 1, "space.order=15").Error("c"), 0, 1e-9);

    [Theory]
    [InlineData("backward-euler", 1)]
    [InlineData("theta", 2)]
    [InlineData("tr-bdf2", 2)]
    [InlineData("imex", 2)]
    public void Each_scheme_has_its_order_in_time(string scheme, int order)
    {
        string[] overrides = [.. Unsteady, "space.order=9", "definitions.speed=0.2", $"time={{ end = 0.4, scheme = '{scheme}' }}"];
        double Error(double step) => OnGrid("interval", 3, [.. overrides, $"time.dt={step}"]).Error("c");
        Assert.InRange(Math.Log2(Error(0.01) / Error(0.005)), order - 0.15, order + 0.3);
    }

    [Fact]
    public void Stations_show_the_post_processed_field()
    {
        Results run = OnGrid("triangle", 16, "output.stations={ corner = [0.25, 0.5] }");
        double error = Math.Abs(run.Series("corner.c")[^1] - Math.Sin(1.5) * Math.Cos(1.5));
        Assert.InRange(error, 0, 2 * run["c"].Error.Linf);
        Assert.InRange(run["c"].Error.Linf, 0, 0.2 * run["c"].UnprocessedError.Linf);
        Assert.Contains("\"error_unprocessed\"", run.Summary.ToJson());
    }

    [Fact]
    public void A_boundary_layer_that_is_too_thin_to_resolve_is_not_made_worse()
    {
        Results run = OnGrid(
            "triangle", 8, "definitions.kappa=1e-6",
            "transport.species.c={ boundary = { left.value = 1, bottom.value = 1, right.value = 0 } }");
        Assert.InRange(run.Departure("c", 1), 0, 1e-3);
    }

    void AssertRates(double raw, double processed, int n, Func<int, Results> run)
    {
        (Results coarse, Results fine) = (run(n), run(2 * n));
        double rawRate = Math.Log2(coarse["c"].UnprocessedError.L2 / fine["c"].UnprocessedError.L2);
        double rate = Math.Log2(coarse.Error("c") / fine.Error("c"));
        log.WriteLine($"{fine["c"].UnprocessedError.L2:0.0e0} at {rawRate:F2}, post-processed {fine.Error("c"):0.0e0} at {rate:F2}");
        Assert.InRange(rawRate, raw - 0.2, double.PositiveInfinity);
        Assert.InRange(rate, processed - 0.25, double.PositiveInfinity);
        Assert.InRange(fine.Imbalance, 0, 1e-7);
    }
}
