using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization;

public class BalanceTests
{
    const string Rough = "1 + 0.4 * sin(37 * x) * cos(23 * y + 11 * x)", Stepped = "if(x < 0.5, 0.3, 2) + if(x + 2 * y < 1.4, 0, 1)";

    const string Lake = """
        time.end = 3
        water = { coriolis = 1, friction.manning = 0.05, initial.eta = 0.25 }
        transport.species = { uniform.initial = 35, patch.initial = "exp(-20 * (x - y)^2)" }
        """;

    public static TheoryData<string, string> Methods => new()
    {
        { Rough, "space.order=0" },
        { Rough, "space.order=1" },
        { Stepped, "space.order=1" },
        { Stepped, "space={ order = 4, form = 'strong', flux = 'rusanov' }" },
        { Rough, "space={ order = 2, integration = 'quadrature-free' }" },
        { Stepped, "space={ order = 3, integration = 'quadrature-free', form = 'strong', filter = true }" },
        { Rough, "space={ order = 5, filter = { strength = 36, order = 4 } }" },
        { Rough, "space.order=if(x < 0.3, 0, if(y < 0.5, 4, 2))" },
        { Stepped, "space={ order = 'if(x < y, 1, 3)', integration = 'quadrature-free', filter = true }" },
        { Rough, "water.linear=true" },
    };

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_lake_stays_at_rest_over_any_bed(string bed, string method)
    {
        Results run = Run(bed, method, "water.boundary.left={ type = 'elevation', value = 0.25 }", "water.boundary.top={ type = 'discharge', value = 0 }");
        Assert.All([run.Departure("eta", 0.25), run.Departure("u", 0), run.Departure("v", 0)], departure => Assert.InRange(departure, 0, 1e-11));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_tide_keeps_a_uniform_tracer_uniform_and_every_budget_closed(string bed, string method)
    {
        Results run = Run(
            bed, method, "water.boundary.left={ type = 'elevation', value = '0.25 + 0.05 * sin(t)^3' }", "transport.reactions=['patch -> : 0.1']",
            "water.boundary.top={ type = 'discharge', value = '0.02 * t' }");
        Assert.InRange(run.Departure("u", 0), 0.01, 1);
        Assert.InRange(run.Departure("uniform", 35), 0, 35 * 1e-11);
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    /// <summary>Nothing moves. Legendre's polynomials are the modes of a quad; on a triangle, x less its mean is one.</summary>
    [Theory]
    [InlineData("quad", 4, "x^2 - x * y", "35 * x^4 - 30 * x^2 + 3", 2)]
    [InlineData("quad", 4, "y^2", "5 * y^3 - 3 * y", 2.0 / 8)]
    [InlineData("triangle", 1, "1", "x - if(x > y, 1, -1) / 3", 2)]
    public void Each_step_the_filter_multiplies_a_mode_above_the_cutoff_by_its_factor(string shape, int order, string kept, string mode, double decay)
    {
        Results run = Solver.Run($$"""
            definitions.filtered = "{{kept}} + exp(-{{decay}} * t) * ({{mode}})"
            mesh.grid = { x = [-1, 1], y = [-1, 1], cells = [1, 1], shape = "{{shape}}" }
            space = { order = {{order}}, filter = { strength = 2, order = 3, cutoff = 0.5 } }
            time = { end = 3, dt = 1 }
            transport = { velocity = [0, 0], species.c = { initial = "filtered", exact = "filtered" } }
            """);
        Assert.InRange(run.Error("c"), 0, 1e-13);
    }

    static Results Run(string bed, params string[] overrides)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4);
        return Solver.Run(Lake, [mesh.Override, $"water.depth={bed}", .. overrides]);
    }
}
