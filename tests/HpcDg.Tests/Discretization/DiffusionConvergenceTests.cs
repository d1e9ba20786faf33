using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization;

/// <summary>Against manufactured and exact solutions.</summary>
public class DiffusionConvergenceTests
{
    /// <summary>A steady state with a varying diffusivity, a current, and both kinds of boundary.</summary>
    const string Plate = """
        constants.m = 2
        definitions = { kappa = "1 + x", shape = "sin(3 * x + 1) * cos(m * y)", slope = "3 * cos(3 * x + 1) * cos(m * y)" }
        time.steady = true
        solver.method = "direct"
        [transport]
        diffusivity = "kappa"
        velocity = [3, 0]
        [transport.species.c]
        exact = "shape"
        source = "(9 + m^2) * kappa * shape + 2 * slope"
        boundary = { left.value = "shape", right.flux = "kappa * slope" }
        """;

    const string Top = "transport.species.c.boundary.top.value=shape";

    public static IEnumerable<object[]> Methods =>
        from scheme in (string[])["ip", "ldg", "cdg"]
        from mix in (CellMix?[])[null, CellMix.Triangles, CellMix.Quads]
        from order in Enumerable.Range(1, 5)
        select new object[] { scheme, mix, order };

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_order_is_one_above_the_degree(string scheme, CellMix? mix, int order) =>
        AssertOrder(order + 1, mix, order < 3 ? 8 : 4, $"space={{ order = {order}, diffusion = '{scheme}' }}");

    [Theory]
    [InlineData("ip", "strong", "quadrature")]
    [InlineData("ldg", "weak", "quadrature-free")]
    [InlineData("cdg", "strong", "quadrature-free")]
    public void Mixed_shapes_and_degrees_keep_the_order_of_the_lowest(string scheme, string form, string integration) => AssertOrder(
        3, CellMix.Mixed, 6, $"space={{ order = 'if(x < y, 2, 4)', diffusion = '{scheme}', form = '{form}', integration = '{integration}' }}");

    [Theory]
    [InlineData("ip", 0)]
    [InlineData("ip", 1)]
    [InlineData("ldg", 1)]
    [InlineData("cdg", 2)]
    public void Two_layers_conduct_in_series(string scheme, int order)
    {
        // A flux of 1 falls by 50 through the first layer and by 0.5 through the second.
        Results run = Solver.Run(
            """
            mesh.grid = { x = [0, 1], y = [0, 1], cells = [4, 3] }
            time.steady = true
            solver.method = "direct"
            output.stations = { poor = [0.375, 0.5], good = [0.875, 0.5] }
            transport.diffusivity = "if(x < 0.5, 0.01, 1)"
            transport.species.c.boundary = { left.value = 0, right.flux = 1 }
            """,
            $"space={{ order = {order}, diffusion = '{scheme}' }}");
        Assert.Equal(37.5, run.Series("poor.c")[^1], 1e-8);
        Assert.Equal(50.375, run.Series("good.c")[^1], 1e-8);
    }

    [Theory]
    [InlineData("ip")]
    [InlineData("ldg")]
    [InlineData("cdg")]
    public void In_water_that_spreads_and_thins_a_wave_of_tracer_fades_as_it_should(string scheme) => AssertOrderInTime(scheme, """
        definitions = { s = "1 + t", wave = "exp(-0.05 * 9 * t / s) * cos(3 * x / s)" }
        [water]
        gravity = 1
        depth = 1
        initial.u = "x"
        exact = { eta = "1 / s - 1", u = "x / s", v = 0 }
        boundary.right.type = "exact"
        [transport.species.c]
        diffusivity = 0.05
        initial = "wave"
        exact = "wave"
        boundary.right.value = "wave"
        """);

    [Fact]
    public void Over_a_slope_the_flux_goes_with_the_depth() => AssertOrderInTime("ip", """
        definitions = { kappa = "0.1 * t", shape = "sin(3 * x)", slope = "3 * cos(3 * x)" }
        water = { gravity = 1, depth = "1 + 2 * x" }
        [transport.species.c]
        diffusivity = "kappa"
        initial = "shape"
        exact = "shape"
        source = "kappa * (9 * shape - 2 * slope / h)"
        boundary = { left.flux = "-kappa * slope", right.flux = "kappa * slope" }
        """);

    static void AssertOrderInTime(string scheme, string text)
    {
        double Error(int n)
        {
            string grid = $"mesh.grid={{ x = [0, 1], y = [0, 0.2], cells = [{n}, 1], shape = 'triangle' }}";
            Results run = Solver.Run(text, grid, "time.end=0.5", $"space={{ order = 2, diffusion = '{scheme}' }}");
            Assert.InRange(run.Imbalance, 0, 1e-12);
            return run.Error("c");
        }
        Assert.InRange(Math.Log2(Error(6) / Error(12)), 2.7, 3.6);
    }

    /// <param name="mix">Null for intervals.</param>
    static void AssertOrder(int expected, CellMix? mix, int cells, string space)
    {
        double Error(int n)
        {
            using SkewedMesh mesh = mix is null ? null : new(mix.Value, n);
            string[] place = mesh is null ? [$"mesh.grid={{ x = [0, 1], cells = [{n}] }}", "constants.m=0", "transport.velocity=[3]"] : [mesh.Override, Top];
            return Solver.Run(Plate, [space, .. place]).Error("c");
        }
        Assert.InRange(Math.Log2(Error(cells) / Error(2 * cells)), expected - 0.3, expected + 0.7);
    }
}
