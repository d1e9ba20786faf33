using HpcDg.Formulas;
using HpcDg.Tests.Formulas;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Physics;

public class PotentialTests
{
    [Theory]
    [InlineData("triangle", "water.pressure=101325 - 1025 * 9.81 * level")]
    [InlineData("quad", "water.potential=level")]
    public void Water_rests_at_the_level_of_the_inverse_barometer(string shape, string force)
    {
        Results run = Solver.Run(
            """
            definitions.level = "0.3 - (x^2 + x * y) / 1e9"
            mesh.grid = { x = [0, 2e4], y = [0, 1e4], cells = [4, 3] }
            time.end = 5000
            water = { density = 1025, depth = "10 + 3 * sin(x / 3000)", initial.eta = "level", exact.eta = "level" }
            """, $"mesh.grid.shape={shape}", force);
        Assert.InRange(Math.Max(run.Error("eta"), Math.Max(run.Departure("u", 0), run.Departure("v", 0))), 0, 1e-12);
    }

    /// <summary>Proudman's response to a forcing that travels at c: the equilibrium level over 1 - c^2 / (g h).</summary>
    [Theory]
    [InlineData("water.pressure=-1e4 * level")]
    [InlineData("water.potential=level")]
    [InlineData("water.potential=level", "sem")]
    public void A_travelling_force_drives_the_exact_wave(string force, string method = "dg")
    {
        const string Canal = """
            definitions = { level = "0.1 * cos(2 * pi * (0.6 * x + 0.8 * y - 5 * t) / 1200)", wave = "level / (1 - 25 / 100)" }
            mesh.grid = { x = [0, 2000], y = [0, 1500], cells = [4, 4], periodic = ["x", "y"] }
            space.order = 6
            time.end = 200
            [water]
            gravity = 10
            depth = 10
            linear = true
            initial = { eta = "wave", u = "0.3 * wave", v = "0.4 * wave" }
            exact.eta = "wave"
            """;
        Assert.InRange(Solver.Run(Canal, force, $"space.method={method}").Error("eta"), 0, method == "dg" ? 1e-5 : 1e-4);
    }

    [Fact]
    public void The_eye_of_a_storm_may_fall_on_a_point() => Assert.InRange(
        Solver.Run("""
            mesh.grid = { x = [-1, 1], y = [-1, 1], cells = [1, 1] }
            time.end = 0.1
            water = { depth = 1, pressure = "100 * exp(-0.5 / sqrt(x^2 + y^2))" }
            """).Departure("eta", 0), 1e-6, 0.1);

    [Theory]
    [InlineData("tanh(t) * (0.2 * cos(y)^2 * cos(1.4 * t + 3 + 2 * x) + 0.1 * cos(y)^2 * cos(1.5 * t - 1 + 2 * x))", true)]
    [InlineData("-sin(3 * (x - 2 * t) / 7) / (2 + t) - t", true)]
    [InlineData("(x - t)^2 + cos(x * t) * exp(-(y - t)^2) / (x + t)", false)]
    public void Separating_time_from_place_keeps_a_formula_and_leaves_no_cosine_to_each_stage(string text, bool separates)
    {
        Expr formula = Formula.Of(text), separated = formula.Separated();
        static double At(string name) => name switch { "x" => 0.3, "y" => 0.8, _ => 1.7 };
        Assert.Equal(formula.Evaluate(At), separated.Evaluate(At), 1e-14);
        Assert.Equal(
            separates ? 2 : 0, Expr.InOrder([separated]).Count(node => node.Operation is Operation.Sin or Operation.Cos && node.Variables.SetEquals(["x"])));
    }
}
