using HpcDg.Messages;
using HpcDg.Tests.Support;
using Xunit.Abstractions;

namespace HpcDg.Tests.Discretization;

public class FiniteVolumeTests(ITestOutputHelper log)
{
    /// <summary>A wave that drifts, spreads and decays, with a given value on three sides and a given flux on the fourth.</summary>
    const string Drift = """
        constants = { kappa = 0.02, fade = "1 + 13 * kappa" }
        definitions.wave = "exp(-fade * t) * sin(3 * (x - t) + 2 * (y - t / 2))"
        space.method = "fv"
        time.end = 0.3
        [transport]
        velocity = [1, 0.5]
        diffusivity = "kappa"
        reactions = ["c -> : 1"]
        [transport.species.c]
        initial = "wave"
        exact = "wave"
        boundary = { left.value = "wave", right.value = "wave", bottom.value = "wave" }
        boundary.top.flux = "2 * kappa * exp(-fade * t) * cos(3 * (x - t) + 2 * (y - t / 2))"
        """;

    const string Plane = """
        definitions.plane = "1 + 2 * (x - t) - 3 * (y + t / 2)"
        space.method = "fv"
        time.end = 0.3
        transport = { velocity = [1, -0.5], diffusivity = 0.01 }
        [transport.species.c]
        initial = "plane"
        exact = "plane"
        boundary = { left.value = "plane", right.flux = 0.02, bottom.value = "plane", top.value = "plane" }
        """;

    [Theory]
    [InlineData(CellMix.Triangles, 1)]
    [InlineData(CellMix.Quads, 1)]
    [InlineData(CellMix.Mixed, 0.01)]
    public void A_linear_field_is_exact_up_to_the_corners_of_any_mesh(CellMix mix, double height)
    {
        using var mesh = new SkewedMesh(mix, 4, height);
        Results run = Solver.Run(Plane, mesh.Override, $"time={{ end = {0.3 * height}, scheme = 'ssprk2' }}");
        Assert.InRange(run["c"].Error.Linf, 0, 1e-12);
        Assert.Equal(run.Summary.Elements, run.Summary.Nodes);
    }

    [Theory]
    [InlineData(CellMix.Triangles, "constants.kappa=0")]
    [InlineData(CellMix.Quads, "constants.kappa=0")]
    [InlineData(CellMix.Triangles, "time.scheme=ssprk2")]
    [InlineData(CellMix.Quads, "time.scheme=imex")]
    [InlineData(CellMix.Mixed, "time.scheme=tr-bdf2")]
    [InlineData(CellMix.Mixed, "space.limiter=bounds")]
    public void The_error_falls_at_second_order(CellMix mix, string change) => AssertSecondOrder(n =>
    {
        using var mesh = new SkewedMesh(mix, n);
        return Solver.Run(Drift, [mesh.Override, change, .. change.Contains("bdf2", StringComparison.Ordinal) ? [$"time.dt={0.3 / n}"] : (string[])[]]);
    });

    [Theory]
    [InlineData("periodic = ['x']")]
    [InlineData("periodic = []")]
    public void So_it_does_on_intervals(string ends) => AssertSecondOrder(n => Solver.Run(
        """
        definitions.wave = "sin(2 * pi * (x - t))"
        space.method = "fv"
        time.end = 0.6
        transport = { velocity = [1], species.c = { initial = "wave", exact = "wave" } }
        """,
        $"mesh.grid={{ x = [0, 1], cells = [{2 * n}], {ends} }}"));

    [Theory]
    [InlineData(CellMix.Triangles)]
    [InlineData(CellMix.Quads)]
    public void So_it_does_for_a_steady_state_with_a_varying_diffusivity(CellMix mix) => AssertSecondOrder(n =>
    {
        using var mesh = new SkewedMesh(mix, n);
        return Solver.Run(
            """
            definitions.hill = "sin(2 * x) * cos(y)"
            space.method = "fv"
            time.steady = true
            transport.diffusivity = "1 + x"
            [transport.species.c]
            source = "5 * (1 + x) * hill - 2 * cos(2 * x) * cos(y)"
            exact = "hill"
            boundary = { left.value = "hill", right.value = "hill", top.value = "hill" }
            """,
            mesh.Override);
    });

    [Theory]
    [InlineData(CellMix.Triangles, 0.05)]
    [InlineData(CellMix.Quads, 1)]
    [InlineData(CellMix.Mixed, 1)]
    public void Noise_does_not_grow_at_the_longest_step(CellMix mix, double height)
    {
        using var mesh = new SkewedMesh(mix, 8, height);
        string[] motions =
            [$"velocity = [-1, {height}]", $"streamfunction = 'sin(pi * x) * sin(pi * y / {height}) * {height}'", $"diffusivity = {height * height / 20}"];
        Assert.All(motions, motion => AssertDecay(mesh.Override, motion));
    }

    [Theory]
    [InlineData("triangle")]
    [InlineData("quad")]
    public void Nor_does_it_in_a_channel_one_cell_wide(string shape) =>
        AssertDecay($"mesh.grid={{ x = [0, 1], y = [0, 0.1], cells = [10, 1], shape = '{shape}', periodic = ['x'] }}", "velocity = [1, 0]");

    [Theory]
    [InlineData("has no equations for [water]", "water.depth=1")]
    [InlineData("space.order has no effect with space.method = \"fv\"", "space.order=2")]
    [InlineData("space.diffusion has no effect", "space.diffusion=ldg")]
    public void What_it_lacks_is_refused_by_name(string message, string change) =>
        Assert.Contains(message, Assert.Throws<InputException>(
            () => Solver.Run(Plane, "mesh.grid={ x = [0, 1], y = [0, 1], cells = [2, 2] }", change)).Message);

    void AssertDecay(string mesh, string motion)
    {
        double Norm(double end) => Solver.Run(
            "space.method = 'fv'", mesh, $"time={{ end = {end}, cfl = 1, scheme = 'ssprk2' }}",
            $"transport={{ {motion}, species.c = {{ initial = 'sin(1e5 * sin(1e3 * x) + 1e5 * cos(7e3 * y))', inflow = 0, exact = 0 }} }}").Error("c");

        double growth = Norm(4) / Norm(1e-9);
        log.WriteLine($"{motion}: {growth}");
        Assert.InRange(growth, 0, 1);
    }

    void AssertSecondOrder(Func<int, Results> run)
    {
        (Results coarse, Results fine) = (run(16), run(32));
        double rate = Math.Log2(coarse.Error("c") / fine.Error("c"));
        log.WriteLine($"{fine.Error("c")} {rate}");
        Assert.InRange(rate, 1.85, 2.6);
        var (_, initial, final, inflow, sources) = fine.Budget("c");
        Assert.Equal(initial + inflow + sources, final, 1e-8);
    }
}
