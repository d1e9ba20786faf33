using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

public sealed class SpectralWaterTests : IDisposable
{
    const string Basin = """
        mesh.grid = { x = [0, 1], cells = 8 }
        space = { method = "sem", order = 4 }
        time.end = 1
        water = { gravity = 1, depth = 1 }
        """;

    static readonly string[] Lake =
    [
        "water.depth=if(x < 0.4, 0.5, 2) + 0.3 * sin(37 * x) * cos(23 * y)", "water.coriolis=1", "water.friction.manning=0.05", "water.initial.eta=0.25",
        "transport.species={ uniform = { initial = 35, diffusivity = 1e-3 }, patch.initial = 'exp(-20 * (x - y)^2)' }",
    ];

    static readonly string[] Tide =
    [
        .. Lake, "water.boundary.left={ type = 'elevation', value = '0.25 + 0.05 * sin(t)^3' }",
        "water.boundary.top={ type = 'discharge', value = '0.02 * t' }", "water.boundary.right={ type = 'radiation', value = 0.1 }",
        "transport.reactions=['patch -> : 0.1']",
    ];

    readonly SkewedMesh mesh = new(CellMix.Quads, 4);

    public static TheoryData<string> Options => ["space.order=1", "water.linear=true", "space.filter={ strength = 36, order = 4 }", "water.viscosity=0.01 * h"];

    public void Dispose() => mesh.Dispose();

    [Theory]
    [MemberData(nameof(Options))]
    public void A_lake_stays_at_rest_over_any_bed(string option)
    {
        Results run = Run([.. Lake, option, "water.boundary.left={ type = 'elevation', value = 0.25 }"]);
        Assert.All([run.Departure("eta", 0.25), run.Departure("u", 0), run.Departure("v", 0)], departure => Assert.InRange(departure, 0, 1e-14));
    }

    [Theory]
    [MemberData(nameof(Options))]
    public void A_tide_keeps_a_uniform_tracer_uniform_and_every_budget_closed(string option)
    {
        Results run = Run([.. Tide, option]);
        Assert.InRange(run.Departure("u", 0), 0.01, 1);
        Assert.InRange(run.Departure("uniform", 35), 0, 35 * 1e-12);
        Assert.InRange(run.Imbalance, 0, 1e-13);
        Assert.InRange(run.Record.AllocatingSteps, 0, 2);
    }

    [Theory]
    [InlineData("standing-wave", 0.5)]
    [InlineData("travelling-vortex", 0.25)]
    public void The_error_falls_exponentially_with_the_order_on_skewed_quads(string name, double end)
    {
        Results[] runs = [.. ((int[])[3, 5, 7]).Select(order =>
            Examples.Run(name, mesh.Override, $"space={{ method = 'sem', order = {order} }}", $"time={{ end = {end}, cfl = 0.25 }}"))];
        foreach (string field in runs[0].Summary.Fields.Select(field => field.Name))
            Assert.All([0, 1], k => Assert.InRange(runs[k + 1].Error(field), 0, runs[k].Error(field) / 30));
    }

    [Theory]
    [InlineData("radiation")]
    [InlineData("elevation")]
    public void On_intervals_a_wave_comes_in_with_the_given_height_and_leaves(string type)
    {
        Results run = Solver.Run(
            Basin, "mesh.refine=1", "time.end=2", "definitions.wave=1e-5 * exp(-((x + 1 - t) / 0.2)^2)", "water.exact={ eta = 'wave', u = 'wave' }",
            $"water.boundary={{ left = {{ type = '{type}', value = 'wave' }}, right.type = 'radiation' }}");
        Assert.InRange(Math.Max(run.Error("eta"), run.Error("u")), 0, 1e-3);
    }

    [Fact]
    public void A_discharge_is_met_exactly_over_an_uneven_section_and_carries_its_load()
    {
        Results run = Run(
            "water.depth=1 + y^2", "water.boundary.left={ type = 'discharge', value = 0.02, ramp = 't' }",
            "transport.species.salt={ initial = 3, inflow = 7 }");
        Assert.Equal(4.0 / 3, run.Budget("water").Initial, 1e-13);
        Assert.Equal(0.01, run.Budget("water").Final - run.Budget("water").Initial, 1e-13);
        Assert.Equal(0.07, run.Budget("salt").Final - run.Budget("salt").Initial, 1e-12);
    }

    [Fact]
    public void A_tide_table_is_linear_between_its_nodes()
    {
        using var folder = new TemporaryFolder();
        using var single = new SkewedMesh(CellMix.Quads, 1);
        string table = folder.Write("tides.csv", """
            constituent,omega_rad_s,nodal_factor,equilibrium_arg_deg,node,amplitude_m,phase_deg
            A,2,1,0,1,0.02,90
            A,2,1,0,3,0.04,90
            """);
        double Peak(string given) => Run(single.Override, "mesh.refine=1", $"water.boundary.left={{ type = 'elevation', {given} }}")["u"].Max;
        Assert.Equal(Peak("value = '0.02 * (1 + y) * sin(2 * t)'"), Peak($"tides = '{table}'"), 1e-12);
    }

    [Fact]
    public void Water_rests_under_a_tide_and_a_pressure_that_its_surface_balances() => Assert.InRange(
        Run("water.potential=0.1 * x * y", "water.pressure=50 * x^2", "water.initial.eta=0.1 * x * y - 0.05 * x^2").Departure("u", 0), 0, 1e-12);

    /// <summary>Taylor and Green's vortex, which presses on the walls that it slips along.</summary>
    [Theory]
    [InlineData("wall", 0)]
    [InlineData("exact", 0.3)]
    public void Viscosity_slows_a_vortex_at_its_exact_rate(string type, double shift)
    {
        Results run = Run(
            $"definitions={{ a = 'pi * (x + {shift})', b = 'pi * (y - {shift})', left = 'exp(-0.2 * pi^2 * t)' }}",
            "definitions.p=sin(a) * cos(b) * left", "definitions.q=-cos(a) * sin(b) * left",
            "water={ linear = true, depth = 2, gravity = 1, viscosity = 0.1, initial = { u = 'p', v = 'q' }, exact = { eta = 0, u = 'p', v = 'q' } }",
            $"water.boundary={{ {string.Join(", ", ((string[])["left", "right", "bottom", "top"]).Select(side => $"{side}.type = '{type}'"))} }}",
            "time={ end = 0.2, cfl = 1 }");
        Assert.InRange(Math.Max(run.Error("u"), run.Error("v")), 0, 1e-4);
    }

    [Fact]
    public void A_tracer_diffuses_in_proportion_to_the_height_of_the_water() => Assert.InRange(
        Run("water.depth=exp(x)", "time.end=0.2", "transport.species.c={ diffusivity = 0.1, initial = 'exp(-x)', exact = 'exp(-x)' }",
            "transport.species.c.boundary={ left.value = 1, right.flux = '-0.1 * exp(-1)' }").Error("c"), 0, 1e-6);

    [Fact]
    public void Split_chemistry_sees_the_water_and_keeps_the_budgets()
    {
        string[] decay = [.. Tide, "transport.reactions=['patch -> : h + u^2 + eta']"];
        Results whole = Run([.. decay, "time.splitting=none"]), split = Run([.. decay, "time.splitting=strang"]);
        Assert.Equal(1, split.Budget("patch").Final / whole.Budget("patch").Final, 1e-4);
        Assert.InRange(split.Imbalance, 0, 1e-13);
    }

    [Theory]
    [InlineData("ssprk3", 1, "wall'")]
    [InlineData("ssprk3", 9, "wall'")]
    [InlineData("lsrk4", 3, "wall'")]
    [InlineData("lsrk4", 9, "wall'")]
    [InlineData("ssprk3", 2, "elevation', value = 0")]
    [InlineData("lsrk4", 9, "elevation', value = 0")]
    [InlineData("lsrk4", 5, "discharge', value = 0")]
    public void Noise_does_not_grow_at_the_full_step(string scheme, int order, string type)
    {
        Results run = Run(
            "mesh={ grid = { x = [0, 1], y = [0, 1], cells = [2, 2] } }", $"space.order={order}",
            $"time={{ end = {200.0 / order / order}, cfl = 1, scheme = '{scheme}' }}",
            "water.initial.eta=1e-3 * sin(1e5 * sin(1e3 * x + 1) + 1e5 * cos(7e3 * y))", "water.exact.eta=0",
            $"water.boundary={{ left = {{ type = '{type} }}, top = {{ type = '{type} }} }}");
        Assert.InRange(run.Error("eta"), 0, 1e-3);
    }

    [Fact]
    public void Three_ranks_continue_a_run_with_the_bits_of_one()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("case.toml", Basin);
        string[] tide = [mesh.Override, .. Tide, "space.filter=true", "water.viscosity=0.01", "output={ station_every = 0.25, stations.a = [0.5, 0.5] }"];
        Results whole = Solver.Run(file, new(folder.File("whole"), null, false), tide);
        Solver.Run(file, new(folder.File("parts"), null, false), [.. tide, "time.end=0.5"]);
        Hpcdg.RunCase(3, file, folder.File("parts"), [.. tide, "--restart=latest"]).Expect(0);
        Assert.Equal(whole.Stations, File.ReadAllText(folder.File("parts/stations.csv")));
    }

    [Theory]
    [InlineData("water.depth=x - 0.5", "dry")]
    [InlineData("water.depth=sqrt(x - 0.5)", "water.depth is not finite")]
    [InlineData("water.viscosity=x - 0.5", "water.viscosity is negative")]
    [InlineData("water.min_depth=0.01", "water.min_depth cannot be given with space.method")]
    [InlineData("space.limiter=shock", "space.limiter")]
    [InlineData("time.scheme=imex", "explicit")]
    [InlineData("time={ steady = true }", "explicit")]
    public void What_it_cannot_do_is_refused(string option, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Run(option)).Message);

    [Fact]
    public void Bounds_hold_a_front_in_a_tide()
    {
        string[] front = [.. Tide, "transport.species.patch.initial=if(x + y < 0.7, 1, 0)"];
        (Results free, Results limited) = (Run(front), Run([.. front, "space.limiter=bounds"]));
        Assert.InRange(free["patch"].Min, -1, -1e-3);
        Assert.InRange(limited.Departure("patch", 0.5), 0, 0.5 + 1e-12);
        Assert.InRange(limited.Departure("uniform", 35), 0, 1e-11);
        Assert.InRange(limited.Imbalance, 0, 1e-12);
        Assert.Equal(free["eta"], limited["eta"]);
    }

    [Fact]
    public void Water_that_runs_dry_ends_the_run() => Assert.Contains(
        "runs dry", Assert.Throws<RunFailedException>(() => Run("water.depth=0.1", "water.initial.u=4 * x * (1 - x) * if(x < 0.5, -2, 2)")).Message);

    Results Run(params string[] overrides) => Solver.Run(Basin, [mesh.Override, .. overrides]);
}
