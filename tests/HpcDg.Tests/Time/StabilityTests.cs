using HpcDg.Tests.Support;
using Xunit.Abstractions;

namespace HpcDg.Tests.Time;

/// <summary>At cfl = 1, noise must not grow. With an exact solution of zero, an error is the norm of the field itself.</summary>
public class StabilityTests(ITestOutputHelper log)
{
    const string Noise = """
        definitions.noise = "1e-3 * sin(1e5 * sin(1e3 * x) + 1e5 * cos(7e3 * y))"
        time = { end = 1, cfl = 1 }
        """;

    public static IEnumerable<object[]> Methods =>
        from integration in (string[])["quadrature", "quadrature-free"]
        from method in ((string Scheme, int Order)[])[("euler", 0), ("euler", 2), ("ssprk2", 1), ("ssprk2", 4), ("ssprk3", 2), ("lsrk4", 3), ("lsrk4", 8)]
        from height in (double[])[1, 0.05]
        select new object[] { integration, method.Scheme, method.Order, height };

    [Theory]
    [MemberData(nameof(Methods))]
    public void Noise_loses_energy_in_water_and_in_a_given_flow(string integration, string scheme, int order, double height)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4, height);
        string[] method = [mesh.Override, $"space={{ order = {order}, integration = '{integration}' }}", $"time.scheme={scheme}"];
        double crossings = 400.0 / ((order + 1) * (order + 2));
        AssertDecay(crossings * height, [.. method, Water("false")]);
        AssertDecay(crossings / 10, [.. method, $"transport={{ velocity = [1, {height}], species.c = {{ initial = 'noise', inflow = 0, exact = 0 }} }}"]);
    }

    [Theory]
    [InlineData("hllc")]
    [InlineData("rusanov")]
    public void So_it_does_on_thin_triangles_of_the_highest_order(string flux) => AssertDecay(
        0.2, "mesh.grid={ x = [0, 1], y = [0, 0.05], cells = [2, 2], shape = 'triangle' }", $"space={{ order = 15, flux = '{flux}' }}", Water("true"));

    [Theory]
    [InlineData(0, CellMix.Mixed, 30)]
    [InlineData(1, CellMix.Triangles, 8)]
    [InlineData(1, CellMix.Quads, 100)]
    [InlineData(2, CellMix.Mixed, 30)]
    [InlineData(3, CellMix.Quads, 8)]
    [InlineData(6, CellMix.Triangles, 8)]
    public void So_it_does_with_local_steps(int order, CellMix mix, double grading)
    {
        using var mesh = new SkewedMesh(mix, 6, grading: grading);
        string[] method = [mesh.Override, $"space.order={order}", "time.local=true"];
        const string Dye = "transport.species.c={ initial = 'noise', exact = 0 }";
        double crossings = 400.0 / ((order + 1) * (order + 2));
        AssertDecay(crossings / 4, [.. method, Water("true")]);
        AssertDecay(crossings / 10, [.. method, "transport={ streamfunction = 'sin(pi * x) * sin(pi * y) / pi' }", Dye]);
    }

    /// <summary>On a regular grid every element is at the limit at once.</summary>
    [Theory]
    [InlineData("triangle", 1, "order = 1")]
    [InlineData("triangle", 0.5, "order = 1, flux = 'rusanov'")]
    [InlineData("triangle", 0.05, "order = 1")]
    [InlineData("triangle", 1, "order = 1, integration = 'quadrature-free'")]
    [InlineData("quad", 0.05, "order = 1")]
    [InlineData("quad", 0.05, "order = 1, integration = 'quadrature-free'")]
    [InlineData("triangle", 1, "order = 3")]
    public void So_it_does_with_the_long_steps_of_ssprk32(string shape, double height, string space)
    {
        string grid = $"mesh.grid={{ x = [0, 1], y = [0, {height}], cells = [6, 6], shape = '{shape}', periodic = ['x', 'y'] }}";
        string[] method = [grid, $"space={{ {space} }}", "time.local=true", "time.scheme=ssprk32"];
        AssertDecay(10 * height, [.. method, Water("true")]);
        if (space.Contains("flux")) return;
        AssertDecay(10 * height, [.. method, "transport={ velocity = [0.3, 1], species.c = { initial = 'noise', exact = 0 } }"]);
    }

    static string Water(string linear) =>
        $"water={{ linear = {linear}, gravity = 1, depth = 1, initial = {{ eta = 'noise', u = 'noise' }}, exact = {{ eta = 0, u = 0, v = 0 }} }}";

    void AssertDecay(double end, params string[] overrides)
    {
        double Norm(double time)
        {
            Results run = Solver.Run(Noise, [.. overrides, $"time.end={time}"]);
            return Math.Sqrt(run.Summary.Fields.Sum(field => Math.Pow(run.Error(field.Name), 2)));
        }

        double growth = Norm(end) / Norm(1e-9);
        log.WriteLine($"{growth}");
        Assert.InRange(growth, 0, 1);
    }
}
