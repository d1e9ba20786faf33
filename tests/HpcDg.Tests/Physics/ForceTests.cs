using HpcDg.Tests.Support;

namespace HpcDg.Tests.Physics;

public class ForceTests
{
    const string Ocean = """
        mesh.grid = { x = [0, 1e5], y = [0, 1e5], cells = [2, 2], periodic = ["x", "y"] }
        space.order = 1
        time = { end = 10000, scheme = "lsrk4", cfl = 0.2 }
        water = { gravity = 10, depth = 7, initial = { eta = 1, u = 0.6, v = 0.8 } }
        """;

    const string Channel = """
        mesh.grid = { x = [0, 1000], y = [0, 100], cells = [8, 1] }
        time.end = 6000
        output.stations = { west = [0, 50], middle = [500, 30], east = [1000, 50] }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_inertial_current_turns_clockwise_in_the_north(bool linear)
    {
        Results run = Solver.Run(Ocean, $"water.linear={(linear ? "true" : "false")}", "water.coriolis=pi / 2 / 10000");
        Assert.Equal(0.8, run["u"].Mean, 1e-6);
        Assert.Equal(-0.6, run["v"].Mean, 1e-6);
    }

    /// <summary>The water is 8 m high, so that h^(4/3) is 16.</summary>
    [Theory]
    [InlineData("linear=1e-4", 1 / Math.E)]
    [InlineData("quadratic=0.0025", 1 / (1 + 0.0025 * 10000 / 8))]
    [InlineData("manning=0.02", 1 / (1 + 10 * 0.02 * 0.02 * 10000 / 16))]
    public void A_current_slows_as_its_friction_law_says(string law, double speed)
    {
        Results run = Solver.Run(Ocean, $"water.friction.{law}");
        Assert.Equal(0.6 * speed, run["u"].Mean, 1e-6);
        Assert.Equal(0.8 * speed, run["v"].Mean, 1e-6);
    }

    [Fact]
    public void Friction_far_faster_than_the_waves_sets_the_step() =>
        Assert.InRange(Solver.Run(Ocean, "water.friction.linear=0.1", "time.cfl=1")["u"].Max, 0, 1e-12);

    [Fact]
    public void Wind_speeds_up_open_water_by_its_stress_over_the_mass_of_the_column()
    {
        Results run = Solver.Run(Ocean, "water.wind_stress=[0.2, '-t / 50000']", "water.density=1025");
        Assert.Equal(0.6 + 0.2 * 10000 / (1025 * 8), run["u"].Mean, 1e-12);
        Assert.Equal(0.8 - 0.1 * 10000 / (1025 * 8), run["v"].Mean, 1e-12);
    }

    [Fact]
    public void Wind_piles_water_up_until_the_pressure_holds_it()
    {
        Results run = Solver.Run(Channel, "water={ depth = 1, wind_stress = [2, 0], friction.linear = 0.01 }");
        double west = 1 + run.Series("west.eta")[^1], east = 1 + run.Series("east.eta")[^1];
        Assert.Equal(2.0 / 1000 * 1000, 9.81 * (east * east - west * west) / 2, 1e-5);
    }

    /// <summary>On a slope of 0.001 under 2 m of water, g S = 0.00981.</summary>
    [Theory]
    [InlineData("linear=0.01", "0.00981 / 0.01")]
    [InlineData("quadratic=0.01", "sqrt(0.00981 * 2 / 0.01)")]
    [InlineData("manning=0.04", "2^(2/3) * sqrt(0.001) / 0.04")]
    public void A_river_settles_to_the_normal_flow_of_its_friction_law(string law, string speed)
    {
        Results run = Solver.Run(
            Channel, $"water.friction.{law}", $"constants.speed={speed}", "water.depth=1 + x / 1000", "water.initial.eta=1 - x / 1000",
            "water.boundary.left={ type = 'discharge', value = '100 * 2 * speed' }", "water.boundary.right={ type = 'elevation', value = 0 }",
            "water.exact={ eta = '1 - x / 1000', u = 'speed' }");
        Assert.InRange(Math.Max(run.Error("eta"), run.Error("u")), 0, 1e-7);
    }
}
