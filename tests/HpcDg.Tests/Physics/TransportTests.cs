using HpcDg.Tests.Support;

namespace HpcDg.Tests.Physics;

public class TransportTests
{
    const string Square = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [4, 4], shape = "triangle" }
        space.order = 5
        time.end = 1
        """;

    const string Tank = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [1, 1] }
        space.order = 1
        time.end = 10
        transport.velocity = [0, 0]
        """;

    /// <summary>A uniform flow, which has gone the given way by the time t.</summary>
    [Theory]
    [InlineData("1", "t")]
    [InlineData("2 * t", "t^2")]
    [InlineData("sin(2 * pi * t)", "(1 - cos(2 * pi * t)) / (2 * pi)")]
    [InlineData("cos(5 * t)", "sin(5 * t) / 5")]
    [InlineData("20 * max(t - 0.7, 0)^2", "20 / 3 * max(t - 0.7, 0)^3")]
    public void A_pattern_enters_and_leaves_with_a_flow_that_is_steady_or_starts_from_rest_or_reverses(string speed, string way)
    {
        foreach (string flow in (string[])["velocity=['speed', '-speed / 2']", "streamfunction=speed * (y + x / 2)"])
        {
            Results run = Solver.Run(
                Square, $"definitions={{ speed = '{speed}', way = '{way}', pattern = '2 + sin(3 * (x - way)) * cos(2 * y + way)' }}",
                $"transport.{flow}", "transport.species.c={ initial = 'pattern', exact = 'pattern' }");
            Assert.InRange(run.Error("c"), 0, 2e-6);
            Assert.InRange(run.Imbalance, 0, 1e-13);
        }
    }

    [Theory]
    [InlineData("quadrature", "weak", 0)]
    [InlineData("quadrature", "strong", 2)]
    [InlineData("quadrature-free", "weak", 1)]
    [InlineData("quadrature-free", "strong", 3)]
    public void Any_streamfunction_keeps_a_uniform_tracer_uniform(string integration, string form, int order)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4);
        Results run = Solver.Run(
            Square, mesh.Override, $"space={{ order = {order}, integration = '{integration}', form = '{form}' }}",
            "transport={ streamfunction = 'sin(4 * x + t) * exp(x * y) * cos(3 * y)', species.c.initial = 1 }");
        Assert.InRange(run.Departure("c", 1), 0, 1e-11);
    }

    [Fact]
    public void A_diverging_velocity_dilutes_what_it_carries() => Assert.InRange(
        Solver.Run(Square, "transport={ velocity = ['x', 0], species.c = { initial = 'x', exact = 'x * exp(-2 * t)' } }").Error("c"), 0, 1e-7);

    [Fact]
    public void Inflow_and_a_source_fill_a_stream()
    {
        Results run = Solver.Run(
            Square, "space.order=2", "time.end=4",
            "transport={ velocity = [2, 0], species.c = { inflow = 'y', source = '2 * u * x', exact = 'y + x^2' } }");
        Assert.InRange(run.Error("c"), 0, 1e-10);
        Assert.Equal(2 * 4, run.Budget("c").Sources, 1e-12);
    }

    /// <summary>Nothing moves, so the step has only the sources to go by.</summary>
    [Theory]
    [InlineData("'A -> B : 0.3'", 1, "exp(-0.3 * t)")]
    [InlineData("'2 A -> B : 0.5'", 2, "2 / (1 + 2 * t)")]
    [InlineData("'A -> B : 2', 'B -> A : 1'", 3, "1 + 2 * exp(-3 * t)")]
    [InlineData("'0.5 A -> B : 0.2'", 1, "(1 - 0.05 * t)^2")]
    [InlineData("'-> A : cos(t)'", 0, "sin(t)")]
    [InlineData("'A -> : t / 50'", 1, "exp(-t^2 / 100)")]
    [InlineData("'-> A : 1', '2 A -> : 0.5'", 0, "tanh(t)")]
    [InlineData("'-> B : 1', '2 B -> 2 B + A : exp(-B^3)'", 0, "(1 - exp(-t^3)) / 3")]
    public void Reactions_follow_the_law_of_mass_action(string reactions, double initial, string exact)
    {
        Results run = Solver.Run(
            Tank, $"transport.reactions=[{reactions}]", $"transport.species={{ A = {{ initial = {initial}, exact = '{exact}' }}, B = {{}} }}");
        Assert.InRange(run.Error("A"), 0, 1e-3);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public void In_water_a_source_changes_the_concentration_and_the_budget_counts_the_column(string linear)
    {
        Results run = Solver.Run(
            Square, "space.order=2", $"water={{ linear = {linear}, depth = '2 + x', initial.eta = 0.5 }}",
            "transport.species={ A = { source = '3 - A', exact = '3 * (1 - exp(-t))' }, B.source = '1 / h' }");
        Assert.InRange(run.Error("A"), 0, 1e-8);
        Assert.Equal(3 * 3 * (1 - 1 / Math.E), run.Budget("A").Final, 1e-7);
        Assert.Equal(1, run.Budget("B").Final, 1e-12);
    }
}
