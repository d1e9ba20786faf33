using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

/// <summary>A wave that drifts, diffuses and decays in the unit box of any dimension. The box is periodic in z, and elsewhere given the truth.</summary>
internal static class Waves
{
    const string Case = """
        constants = { kappa = 0.05, ky = 0, kz = 0 }
        space.method = "sem"
        time = { end = 0.05, scheme = "lsrk4", cfl = 0.15 }
        [definitions]
        phase = "3 * (x - t) + ky * (y + 0.5 * t) + kz * (z - 0.25 * t)"
        size = "exp(-(1 + kappa * (9 + ky^2 + kz^2)) * t)"
        wave = "size * sin(phase)"
        [transport]
        diffusivity = "kappa"
        reactions = ["c -> : 1"]
        [transport.species.c]
        initial = "wave"
        exact = "wave"
        boundary.left.value = "wave"
        boundary.right.flux = "3 * kappa * size * cos(phase)"
        """;

    public static Results Run(int dimension, int cells, int order, params string[] overrides) =>
        Solver.Run(Case, [.. In(dimension, cells), $"space.order={order}", .. overrides]);

    static string[] In(int dimension, int n) => dimension switch
    {
        1 => [$"mesh.grid={{x=[0,1],cells={n}}}", "transport.velocity=[1]"],
        2 => [$"mesh.grid={{x=[0,1],y=[0,1],cells=[{n},{n}]}}", "transport.velocity=[1,-0.5]", .. Across],
        _ => [$"mesh.grid={{x=[0,1],y=[0,1],z=[0,1],cells=[{n},{n},{n}],periodic=['z']}}", "transport.velocity=[1,-0.5,0.25]", "constants.kz=2*pi", .. Across],
    };

    static string[] Across => ["constants.ky=2", "transport.species.c.boundary.bottom.value=wave", "transport.species.c.boundary.top.value=wave"];
}
