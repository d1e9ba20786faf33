namespace HpcDg.Tests.Time.Implicit;

internal static class Samples
{
    /// <summary>A quadratic in space, which order 2 holds exactly: all error is the time scheme's. At omega = 0 it is steady.</summary>
    public const string Quadratic = """
        constants = { omega = 3, gust = 0, decay = 0 }
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [3, 3] }
        space.order = 2
        time.end = 1
        output.stations = { inner = [0.4, 0.3], corner = [0.9, 0.95] }
        [definitions]
        along = "0.3 * (1 + gust * sin(2 * t))"
        across = 0.1
        kappa = "0.2 * (1 + gust * t)"
        shape = "1 + x^2 + x * y"
        truth = "shape * cos(omega * t)"
        [transport]
        velocity = ["along", "across"]
        diffusivity = "kappa"
        [transport.species.c]
        initial = "if(omega > 0, truth, 0)"
        exact = "truth"
        source = "cos(omega * t) * (along * (2 * x + y) + across * x - 2 * kappa) - omega * sin(omega * t) * shape + decay * (truth^2 - c^2)"
        boundary = { left.value = "truth", right.value = "truth", bottom.value = "truth", top.flux = "kappa * x * cos(omega * t)" }
        """;

    /// <summary>Diffusion alone, of one mode between closed walls.</summary>
    public const string Closed = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [4, 4] }
        space.order = 3
        time.end = 0.1
        transport.diffusivity = 1
        transport.species.c = { initial = "2 + cos(pi * x)", exact = "2 + cos(pi * x) * exp(-pi^2 * t)" }
        """;

    /// <summary>A tide fills a short bay so slowly that its surface stays level.</summary>
    public const string Bay = """
        mesh.grid = { x = [0, 1000], y = [0, 300], cells = [4, 2] }
        space.order = 2
        time.end = 10000
        output.stations.head = [990, 100]
        [water]
        depth = "10 - x / 200"
        friction.linear = 1e-3
        boundary.left = { type = "elevation", value = "0.5 * sin(t / 7000)^2" }
        [transport]
        diffusivity = 2
        species = { uniform.initial = 1, dye = { initial = "x / 1000", inflow = 0 } }
        """;

    public static readonly string[] Steady = ["time.steady=true", "constants.omega=0"];
}
