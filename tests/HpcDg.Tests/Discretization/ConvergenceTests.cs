using HpcDg.Tests.Support;
using Xunit.Abstractions;

namespace HpcDg.Tests.Discretization;

public class ConvergenceTests(ITestOutputHelper log)
{
    const string Wave = "standing-wave", Vortex = "travelling-vortex";

    static readonly string[] Brief = ["time={ end = 0.25, scheme = 'lsrk4', cfl = 0.25 }", "output={ formats = [] }"];

    public static IEnumerable<object[]> Grids =>
        from name in (string[])[Wave, Vortex]
        from shape in (string[])["triangle", "quad"]
        from order in Enumerable.Range(0, 7)
        select new object[] { name, shape, order };

    public static IEnumerable<object[]> Variants =>
        from name in (string[])[Wave, Vortex]
        from integration in (string[])["quadrature", "quadrature-free"]
        from form in (string[])["weak", "strong"]
        select new object[] { name, integration, form };

    [Theory]
    [MemberData(nameof(Grids))]
    public void The_error_falls_at_half_an_order_above_the_degree(string name, string shape, int order) =>
        AssertRate(order + 0.5, order < 2 ? 16 : 6, n => Examples.Run(
            name, [.. Brief, $"space.order={order}", $"mesh.grid.shape={shape}", $"mesh.grid.cells=[{n},{n}]"]));

    /// <summary>Without quadrature, a quad that is no parallelogram loses an order.</summary>
    [Theory]
    [MemberData(nameof(Variants))]
    public void Every_form_and_integration_converges_on_a_skewed_mesh_of_both_shapes(string name, string integration, string form) =>
        AssertRate(integration == "quadrature" ? 3.5 : 2.5, 6, n => OnSkewed(
            name, CellMix.Mixed, n, $"space={{ order = 3, integration = '{integration}', form = '{form}' }}"));

    [Theory]
    [InlineData(Wave, CellMix.Quads, 2.5, "space.order=2")]
    [InlineData(Vortex, CellMix.Quads, 2.5, "space.order=2")]
    [InlineData(Wave, CellMix.Mixed, 3, "space={ order = 3, flux = 'rusanov' }")]
    [InlineData(Vortex, CellMix.Mixed, 3, "space={ order = 3, flux = 'rusanov' }")]
    [InlineData(Wave, CellMix.Mixed, 2.5, "space.order=if(x < 0.5, 2, if(y < 0.5, 3, 5))")]
    [InlineData(Vortex, CellMix.Mixed, 2.5, "space.order=if(x < 0.5, 2, if(y < 0.5, 3, 5))")]
    [InlineData(Vortex, CellMix.Mixed, 2.5, "space={ order = 4, filter = true }")]
    public void So_do_skewed_quads_Rusanovs_flux_mixed_degrees_and_the_filter(string name, CellMix mix, double rate, string space) =>
        AssertRate(rate, 6, n => OnSkewed(name, mix, n, space));

    /// <summary>The discharge is the same everywhere, and so is Bernoulli's head.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void So_does_a_steady_flow_over_a_smooth_bed(int order) => AssertRate(order + 0.5, 8, n => OnSkewed(
        Vortex, CellMix.Mixed, n, $"space.order={order}", "definitions.height=1 + 0.2 * sin(3 * x + 4 * y)", "water.depth=height - surface",
        "definitions.current_x=0.3 / height", "definitions.current_y=0.4 / height", "definitions.surface=-0.125 / height^2",
        "definitions.bell=sin(4 * x - 3 * y)"));

    [Theory]
    [InlineData("triangle")]
    [InlineData("quad")]
    public void The_error_falls_exponentially_with_the_degree_until_it_meets_rounding(string shape)
    {
        double[] errors = [.. ((int[])[3, 6, 9, 12, 15]).Select(order => Examples.Run(
            Wave, $"space.order={order}", $"mesh.grid.shape={shape}", "mesh.grid.cells=[2,2]", "time={ end = 0.05, dt = 1e-4 }").Error("eta"))];
        log.WriteLine(string.Join(' ', errors));
        Assert.All(errors.Zip(errors[1..]), pair => Assert.InRange(pair.Second, 0, Math.Max(pair.First / 100, 1e-13)));
        Assert.InRange(errors[^1], 0, 1e-12);
    }

    static Results OnSkewed(string name, CellMix mix, int n, params string[] overrides)
    {
        using var mesh = new SkewedMesh(mix, n);
        return Examples.Run(name, [.. Brief, mesh.Override, .. overrides]);
    }

    void AssertRate(double least, int cells, Func<int, Results> run)
    {
        (Results coarse, Results fine) = (run(cells), run(2 * cells));
        (string Field, double Rate)[] rates = [.. fine.Summary.Fields.Select(f => (f.Name, Math.Log2(coarse.Error(f.Name) / fine.Error(f.Name))))];
        log.WriteLine(string.Join(", ", rates.Select(rate => $"{rate.Field} {rate.Rate:F2}")));
        Assert.All(rates, rate => Assert.InRange(rate.Rate, least, least + 2));
        Assert.InRange(fine.Imbalance, 0, 1e-12);
    }
}
