using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Hybrid;

/// <summary>Cases that the tests of HDG share.</summary>
internal static class HdgCases
{
    /// <summary>
    /// A known field times a known function of time, with decay, a diffusivity that varies, and a flux where the flow leaves.
    /// </summary>
    public const string Manufactured = """
        [definitions]
        size = "1"
        growth = "0"
        speed = "1"
        shape = "sin(2 * x + 1) * cos(3 * y)"
        along_x = "2 * cos(2 * x + 1) * cos(3 * y)"
        along_y = "-3 * sin(2 * x + 1) * sin(3 * y)"
        laplacian = "-13 * shape"
        kappa = "0.5 + 0.3 * x"
        known = "size * shape"
        transported = "speed * (along_x + 0.5 * along_y) - 0.3 * along_x - kappa * laplacian"
        [mesh]
        grid = { x = [0, 1], y = [0, 1], cells = [4, 4] }
        [space]
        order = 2
        diffusion = "hdg"
        [time]
        steady = true
        [transport]
        velocity = ["speed", "0.5 * speed"]
        diffusivity = "kappa"
        [transport.species.c]
        exact = "known"
        source = "growth * shape + size * transported + 2 * (known - c)"
        boundary = { left.value = "known", bottom.value = "known", top.value = "known", right.flux = "size * kappa * along_x" }
        [output]
        stations = { a = [0.31, 0.42], b = [0.9, 0.77] }
        """;

    /// <summary>A blob in a closed cell of flow, with a stagnation point and faces along the flow.</summary>
    public const string Stirred = """
        [mesh]
        grid = { x = [0, 1], y = [0, 1], cells = [5, 5] }
        [space]
        order = 3
        diffusion = "hdg"
        [time]
        end = 0.4
        dt = 0.1
        scheme = "tr-bdf2"
        [transport]
        streamfunction = "sin(pi * x) * sin(pi * y) / pi"
        diffusivity = 0.01
        [transport.species.c]
        initial = "1 + exp(-20 * ((x - 0.4)^2 + (y - 0.6)^2))"
        [output]
        stations = { a = [0.31, 0.42], b = [0.7, 0.77] }
        """;

    public static readonly string[] Unsteady =
        ["definitions.size=1 + sin(5 * t)", "definitions.growth=5 * cos(5 * t)", "transport.species.c.initial=known"];

    public static readonly string[] OnLine =
    [
        "definitions.shape=sin(5 * x + 1)", "definitions.along_x=5 * cos(5 * x + 1)", "definitions.along_y=0",
        "definitions.laplacian=-25 * shape",
        "transport.velocity=['speed']", "output={}",
        "transport.species.c.boundary={ left.value = 'known', right.flux = 'size * kappa * along_x' }",
    ];

    /// <summary>Runs the manufactured case on a grid of n cells each way.</summary>
    public static Results OnGrid(string shape, int n, params string[] overrides) => Solver.Run(Manufactured, shape == "interval"
        ? [.. OnLine, $"mesh.grid={{ x = [0, 1], cells = [{n}] }}", .. overrides]
        : [$"mesh.grid.shape={shape}", $"mesh.grid.cells=[{n},{n}]", .. overrides]);
}
