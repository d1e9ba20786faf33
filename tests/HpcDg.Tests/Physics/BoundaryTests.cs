using HpcDg.Tests.Support;

namespace HpcDg.Tests.Physics;

public class BoundaryTests
{
    /// <summary>Waves travel at 1.</summary>
    const string Channel = """
        mesh.grid = { x = [0, 1], y = [0, 0.1], cells = [16, 1] }
        space.order = 4
        time.end = 1.5
        water = { gravity = 0.5, depth = 2 }
        output = { station_every = 0.125, stations = { west = [0, 0.05], east = [1, 0.05] } }
        """;

    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public void A_hump_leaves_through_radiating_ends(string linear)
    {
        Results run = Solver.Run(
            Channel, $"water.linear={linear}", "water.initial.eta=0.1 * exp(-((x - 0.5) / 0.1)^2)", "water.boundary.left.type=radiation",
            "water.boundary.right.type=radiation");
        Assert.InRange(run.Departure("eta", 0), 0, 1e-7);
        Assert.Equal(-0.1 * 0.1 * 0.1 * Math.Sqrt(Math.PI), run.Budget("water").Inflow, 1e-9);
    }

    [Theory]
    [InlineData("radiation", "true")]
    [InlineData("radiation", "false")]
    [InlineData("elevation", "true")]
    [InlineData("elevation", "false")]
    public void A_wave_comes_in_with_the_given_height(string type, string linear)
    {
        Results run = Solver.Run(
            Channel, $"water.linear={linear}", "definitions.wave=1e-4 * exp(-((x + 1 - t) / 0.2)^2)", "water.exact={ eta = 'wave', u = 'wave / 2' }",
            $"water.boundary.left={{ type = '{type}', value = 'wave' }}");
        Assert.InRange(Math.Max(run.Error("eta"), run.Error("u")), 0, 1e-3);
    }

    [Theory]
    [InlineData("wall", 1)]
    [InlineData("elevation', value = '0", -1)]
    public void A_wall_returns_a_wave_upright_and_a_fixed_level_upside_down(string type, int sign)
    {
        Results run = Solver.Run(
            Channel, "water.linear=true", "time.end=1", "definitions.hump=exp(-((x - 0.5) / 0.1)^2)", "water.initial={ eta = 'hump', u = 'hump / 2' }",
            $"water.boundary.right={{ type = '{type}' }}", $"water.exact.eta={sign} * hump");
        Assert.InRange(run.Error("eta"), 0, 1e-3);
    }

    [Fact]
    public void The_level_at_an_elevation_boundary_is_its_value_times_its_ramp()
    {
        Results run = Solver.Run(Channel, "water.linear=true", "water.boundary.left={ type = 'elevation', value = 'cos(3 * t)', ramp = 'tanh(t)^4' }");
        Assert.Equal(run.Series("time").Select(t => Math.Cos(3 * t) * Math.Pow(Math.Tanh(t), 4)), run.Series("west.eta"), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Water_that_flows_in_takes_the_elevation_as_its_total_head()
    {
        Results run = Solver.Run(
            Channel, "mesh.grid.cells=[2,1]", "space.order=1", "time.end=300", "output.station_every=300",
            "water.boundary.left={ type = 'elevation', value = 0.04 }", "water.boundary.right={ type = 'elevation', value = 0 }");
        Assert.Equal(Math.Sqrt(2 * 0.5 * 0.04), run["u"].Mean, 1e-6);
    }

    [Theory]
    [InlineData("0.02", "space.order=0")]
    [InlineData("0.02", "space.integration=quadrature-free")]
    [InlineData("-0.02", "water.linear=true")]
    [InlineData("-0.02", "space.order=if(y < 0.5, 1, 3)")]
    public void A_discharge_is_met_exactly_over_an_uneven_section_and_carries_its_load(string discharge, string option)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 4);
        Results run = Solver.Run(
            Channel, mesh.Override, option, "water.depth=1 + y^2", $"water.boundary.left={{ type = 'discharge', value = {discharge}, ramp = 't' }}",
            "transport.species.salt={ initial = 3, inflow = 5, boundary.left.value = 7 }");
        double volume = double.Parse(discharge) * 1.5 * 1.5 / 2;
        Assert.Equal(volume, run.Budget("water").Final - run.Budget("water").Initial, 1e-13);
        Assert.Equal(volume * (volume > 0 ? 7 : 3), run.Budget("salt").Final - run.Budget("salt").Initial, 1e-12);
    }

    /// <summary>It enters at the critical height of 1, with a head of 3/2, and keeps that head all the way down.</summary>
    [Fact]
    public void A_discharge_runs_down_a_chute_from_the_critical_height()
    {
        Results run = Solver.Run(
            Channel, "space.order=1", "time.end=10", "water.gravity=1", "water.depth=2 * x", "water.initial={ eta = '0.5 - 2 * x', u = 2 }",
            "water.boundary={ left = { type = 'discharge', value = 0.1 }, right.type = 'exact' }", "water.exact={ eta = -1.6, u = 2.5, v = 0 }");
        (double eta, double u) = (run.Series("east.eta")[^1], run.Series("east.u")[^1]);
        Assert.Equal(1, (2 + eta) * u, 1e-3);
        Assert.Equal(1.5, eta + u * u / 2, 1e-2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_tide_table_is_the_sum_of_its_constituents_and_linear_between_its_nodes(int refine)
    {
        using var folder = new TemporaryFolder();
        using var mesh = new SkewedMesh(CellMix.Triangles, 1);
        string table = folder.Write("tides.csv", """
            constituent,omega_rad_s,nodal_factor,equilibrium_arg_deg,node,amplitude_m,phase_deg
            A,2,1.1,90,1,0.02,30
            A,2,1.1,90,3,0.04,60
            B,3,1,0,1,0.01,350
            B,3,1,0,3,0.01,10
            """);
        const string Formula = "(1 - y) * (0.022 * cos(2 * t + pi / 3) + 0.01 * cos(3 * t + pi / 18))"
            + " + y * (0.044 * cos(2 * t + pi / 6) + 0.01 * cos(3 * t - pi / 18))";
        double[] Levels(string given) => Solver.Run(
            Channel, mesh.Override, $"mesh.refine={refine}", $"water.boundary.left={{ type = 'elevation', ramp = 'tanh(t)', {given} }}").Series("east.eta");

        Assert.Equal(Levels($"value = '0.01 + {Formula}'"), Levels($"value = 0.01, tides = '{table}'"), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    /// <summary>Stoker's solution: between the rarefaction and the bore, 2 (1 - sqrt(h)) = (h - 1/2) sqrt((h + 1/2) / h).</summary>
    [Fact]
    public void A_dam_breaks_over_a_bed_at_depth_zero()
    {
        Results run = Solver.Run(
            Channel, "water={ gravity = 1, depth = 0, initial.eta = 'if(x < 0.5, 1, 0.5)' }", "space.order=0", "mesh.grid.cells=[400,1]", "time.end=0.25",
            "output.stations.dam=[0.5,0]");
        Assert.Equal(0.72692, run.Series("dam.eta")[^1], 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    public void Water_above_a_bed_that_is_above_the_sea_drains_through_a_radiating_end(int depth)
    {
        Results run = Solver.Run(
            Channel, $"water={{ gravity = 1, depth = {depth}, initial.eta = {1 - depth}, boundary.right.type = 'radiation' }}", "space.order=0",
            "mesh.grid.cells=[400,1]", "time.end=0.5");
        // Ritter's solution for a dam that breaks onto dry land.
        Assert.Equal(-8.0 / 27 * 0.5, run.Budget("water").Inflow / 0.1, 2e-3);
    }
}
