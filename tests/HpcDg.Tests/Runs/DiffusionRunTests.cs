using System.Text.Json.Nodes;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public class DiffusionRunTests
{
    /// <summary>Both shapes, four degrees and periodic sides, in a tide. One species is uniform, and one does not diffuse.</summary>
    const string Tide = """
        mesh.periodic = [["bottom", "top"]]
        space.order = "if(x < 0.2, 1, if(x > 0.8, 0, if(y < 0.5, 2, 3)))"
        time.end = 0.1
        checkpoint.every = 0.025
        output = { station_every = 0.025, stations = { corner = [0, 0], middle = [0.5, 0.5], seam = [0.7, 1], sea = [1, 0.3] } }
        [water]
        gravity = 1
        depth = "1 + 0.3 * sin(2 * pi * y) * exp(-x)"
        initial.eta = "0.05 * exp(-30 * ((x - 0.5)^2 + (y - 0.4)^2))"
        boundary.right = { type = "elevation", value = "0.05 * sin(30 * t)" }
        [transport]
        diffusivity = "0.01 * (1.5 + sin(5 * x + 20 * t))"
        [transport.species]
        salt = { initial = 35, boundary.right.value = 35 }
        sand = { initial = "x", diffusivity = 0 }
        heat = { initial = "sin(pi * y)^2", boundary = { left.flux = "t * y", right.value = 2 } }
        """;

    const string Box = """
        mesh.grid = { x = [0, 1], y = [0, 2], cells = [4, 2] }
        time.end = 0.1
        [transport]
        diffusivity = 1
        [transport.species.c]
        """;

    [Theory]
    [InlineData("ip", "quadrature", 3)]
    [InlineData("ldg", "quadrature-free", 2)]
    [InlineData("cdg", "quadrature", 2)]
    public void A_tide_keeps_its_budgets_a_uniform_tracer_and_its_bits_on_ranks_and_across_a_restart(string scheme, string integration, int ranks)
    {
        using var folder = new TemporaryFolder();
        using var mesh = new SkewedMesh(CellMix.Mixed, 6);
        string file = folder.Write("tide.toml", Tide), output = folder.File("out");
        string[] options = [mesh.Override, $"space.diffusion={scheme}", $"space.integration={integration}", "output.formats=[]"];

        Results alone = Solver.Run(file, new(output, null, false), options);
        Assert.InRange(alone.Departure("salt", from: 35), 0, 1e-11);
        Assert.InRange(alone.Imbalance, 0, 1e-13);
        Assert.InRange(alone.Record.AllocatingSteps, 0, 8);

        string first = Directory.GetFiles(Path.Combine(output, "checkpoints")).Min();
        Hpcdg.RunCase(ranks, file, output, [.. options, $"--restart={first}"]).Expect(0);
        Assert.Equal(alone.Stations, File.ReadAllText(Path.Combine(output, "stations.csv")));
        JsonNode summary = JsonNode.Parse(File.ReadAllText(Path.Combine(output, "summary.json")));
        Assert.All(["steps", "fields", "budgets"], key => Assert.Equal($"{JsonNode.Parse(alone.Summary.ToJson())[key]}", $"{summary[key]}"));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Noise_fades_at_the_longest_step_over_a_steep_bed(string scheme, string integration, int order)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4, height: 0.2);
        Results run = Solver.Run(
            """
            water = { gravity = 1, depth = "exp(4 * x)" }
            time.cfl = 1
            [transport.species.c]
            diffusivity = "if(x < 0.6, 100, 1)"
            initial = "sin(1e5 * sin(1e3 * x) + 1e5 * cos(7e3 * y))"
            boundary.bottom.value = 0
            """,
            mesh.Override, $"time.end={0.002 / Math.Pow(order + 1, 3)}", $"space={{ order = {order}, diffusion = '{scheme}', integration = '{integration}' }}");
        Assert.InRange(run.Summary.Steps, 100, long.MaxValue);
        Assert.InRange(run.Departure("c", from: 0), 0, 5);
    }

    public static IEnumerable<object[]> Methods =>
        from scheme in (string[])["ip", "ldg", "cdg"]
        from integration in (string[])["quadrature", "quadrature-free"]
        from order in (int[])[1, 3]
        select new object[] { scheme, integration, order };

    [Theory]
    [InlineData("ip")]
    [InlineData("ldg")]
    [InlineData("cdg")]
    public void Nothing_enters_where_the_diffusivity_is_zero(string scheme)
    {
        Results run = Solver.Run(
            Box, "transport.diffusivity=if(abs(x - 0.5) < 0.25, 1, 0)", "transport.species.c.initial=abs(x - 0.5) < 0.25", $"space.diffusion={scheme}",
            "output.stations={ west = [0.24, 1], east = [0.76, 1] }");
        Assert.Equal((0, 0), (run.Series("west.c")[^1], run.Series("east.c")[^1]));
    }

    [Fact]
    public void A_flux_is_a_source_even_without_a_diffusivity() =>
        Assert.Equal(0.6, Solver.Run(Box, "transport.diffusivity=0", "transport.species.c.boundary.left.flux=3").Budget("c").Final, 1e-13);

    [Fact]
    public void The_step_sees_a_diffusivity_that_is_yet_to_start()
    {
        Results run = Solver.Run(
            Box, "transport.diffusivity=if(t > 0.05, 1, 0)",
            "transport.species.c={ initial = 'cos(pi * x)', exact = 'cos(pi * x) * exp(-pi^2 * max(t - 0.05, 0))' }");
        Assert.InRange(run.Error("c"), 0, 1e-2);
    }

    [Theory]
    [InlineData("transport.diffusivity=-1", "transport.diffusivity must be zero or positive")]
    [InlineData("transport.diffusivity=0.8 - x", "transport.diffusivity is negative or not finite in element 3 near (0.875, 0.5)")]
    [InlineData("transport.species.c.diffusivity=sqrt(x - 0.1)", "species.c.diffusivity is negative or not finite in element 0 near")]
    [InlineData("transport.diffusivity=c", "depends on 'c', but may depend only on place and t")]
    [InlineData("transport.species.c.boundary.left={ value = 1, flux = 1 }", "cannot be given together")]
    [InlineData("transport.species.c.boundary.left={}", "needs the key 'value' or 'flux'")]
    public void Bad_input_is_refused_by_name(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Box, setting)).Message);

    [Fact]
    public void A_diffusivity_that_turns_negative_fails_the_run() => Assert.Contains(
        "the diffusivity of c is negative or not finite in element",
        Assert.Throws<RunFailedException>(() => Solver.Run(Box, "transport.diffusivity=0.05 - t")).Message);
}
