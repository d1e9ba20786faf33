using HpcDg.Messages;
using HpcDg.Tests.Support;
using Xunit.Abstractions;

namespace HpcDg.Tests.Discretization;

/// <summary>What each limiter promises, in given flows and in water.</summary>
public class LimiterTests(ITestOutputHelper log)
{
    const double Rounding = 1e-12;

    const string Slab = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [8, 8] }
        space.limiter = "bounds"
        time.end = 0.4
        output = { station_every = 0.1, stations = { edge = [0.47, 0.71], corner = [0.31, 0.68] } }
        [transport]
        streamfunction = "sin(pi * x)^2 * sin(pi * y)^2 / pi"
        species.c = { initial = "if(max(abs(x - 0.5), abs(y - 0.62)) < 0.23, 3, 1)" }
        """;

    const string Wave = """
        mesh.grid = { x = [0, 1], cells = [40], periodic = ["x"] }
        time.end = 0.3
        transport = { velocity = [1], species.c.initial = "if(abs(x - 0.4) < 0.21, 1, -1)" }
        """;

    const string Tide = """
        time.end = 0.5
        [water]
        gravity = 1
        depth = "0.5 + 0.3 * sin(5 * x) * y"
        initial.eta = "0.1 * exp(-30 * ((x - 0.5)^2 + (y - 0.4)^2))"
        boundary.left = { type = "discharge", value = 0.1 }
        boundary.right = { type = "elevation", value = "0.05 * sin(10 * t)" }
        [transport.species]
        salt = { initial = "if(x < 0.45, 30, 5)", boundary.left.value = "if(y < 0.4, 0, 35)" }
        uniform.initial = 7
        """;

    public static IEnumerable<object[]> Spaces =>
        from limiter in (string[])["bounds", "fct", "minmod"]
        from space in (string[])
        [
            "order = 1", "order = 3, integration = 'quadrature-free'", "order = 'if(x < 0.4, 0, if(y < 0.6, 2, 3))'", "method = 'fv'",
        ]
        select new object[] { limiter, space };

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_slab_in_a_swirl_stays_within_its_bounds_and_keeps_its_mass(string limiter, string space)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 8);
        Results run = Solver.Run(Slab, mesh.Override, $"space={{ limiter = '{limiter}', {space} }}");
        AssertWithin(run, "c", 1, 3, everywhere: limiter != "fct");
        Assert.InRange(run["c"].CellMax, 2, 3 + Rounding);
        Assert.Equal(run.Budget("c").Initial, run.Budget("c").Final, Rounding);
        Assert.InRange(run.Record.AllocatingSteps, 0, 5);
        if (limiter != "fct") Assert.All(run.Series("edge.c").Concat(run.Series("corner.c")), value => Assert.InRange(value, 1, 3));
    }

    [Theory]
    [InlineData("space.order=5")]
    [InlineData("time.local=true")]
    [InlineData("space.filter=true")]
    [InlineData("transport.diffusivity=1e-3")]
    [InlineData("transport.diffusivity=1e-3", "space.diffusion=ldg", "transport.species.c.boundary.top.value=3")]
    [InlineData("transport.diffusivity=1e-3", "time.scheme=imex")]
    [InlineData("time.scheme=tr-bdf2", "time.dt=0.1")]
    [InlineData("time.scheme=theta", "time.dt=0.1", "space={ method = 'fv', limiter = 'bounds' }")]
    [InlineData("transport.velocity=['sin(pi * x)^2 * sin(2 * pi * y)', '-sin(pi * y)^2 * sin(2 * pi * x)']", "space.order=1")]
    public void Bounds_hold_with_any_scheme_with_diffusion_and_in_a_sampled_velocity(params string[] changes)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 8);
        AssertWithin(Solver.Run(Slab, [mesh.Override, .. changes]), "c", 1, 3);
    }

    [Theory]
    [InlineData("triangle", 1)]
    [InlineData("triangle", 3)]
    [InlineData("quad", 2)]
    [InlineData("quad", 4)]
    public void A_smooth_field_that_touches_its_bounds_keeps_its_order(string shape, int order)
    {
        const string Hills = """
            definitions.hills = "(1 + sin(2 * pi * (x - t) + 0.3) * sin(2 * pi * (y - t / 2) + 0.1)) / 2"
            mesh.grid = { x = [0, 1], y = [0, 1], cells = [1, 1], periodic = ["y"] }
            time = { end = 0.2, cfl = 0.5 }
            transport = { velocity = [1, 0.5], species.c = { initial = "hills", exact = "hills" } }
            """;
        double Error(int n, string limiter) =>
            Solver.Run(Hills, $"mesh.grid.cells=[{n},{n}]", $"mesh.grid.shape={shape}", $"space={{ order = {order}, limiter = '{limiter}' }}").Error("c");

        (double coarse, double fine, double free) = (Error(10, "bounds"), Error(20, "bounds"), Error(20, "none"));
        log.WriteLine($"{coarse} {fine} {free} {Math.Log2(coarse / fine)}");
        Assert.InRange(Math.Log2(coarse / fine), order + 0.75, order + 2);
        Assert.InRange(fine, 0, 2 * free);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Fct_keeps_a_step_that_is_no_extreme_free_of_wiggles_and_sharper_than_minmod(int order)
    {
        // The terrace at 0.5 is far from the bounds, so only the local limits keep it flat.
        string[] terrace =
        [
            $"space.order={order}", "definitions.steps=if(mod(x - t, 1) < 0.2, 1, if(mod(x - t, 1) < 0.6, 0.5, 0))",
            "transport.species.c={ initial = 'steps', exact = 'steps' }",
        ];
        Results Run(string limiter) => Solver.Run(Wave, [.. terrace, $"space.limiter={limiter}"]);
        double Variation(string limiter)
        {
            // Two Gauss points in each cell give its mean.
            double[] places = [.. Enumerable.Range(0, 80).Select(k => (k / 2 + 0.5 + (k % 2 - 0.5) / Math.Sqrt(3)) / 40)];
            string stations = $"output.stations={{ {string.Join(", ", places.Select((x, k) => $"s{k} = [{x}]"))} }}";
            Results run = Solver.Run(Wave, [.. terrace, $"space.limiter={limiter}", stations]);
            double[] means = [.. Enumerable.Range(0, 80).Select(k => run.Series($"s{k}.c")[^1]).Chunk(2).Select(pair => pair.Average())];
            return means.Zip(means.Skip(1).Append(means[0]), (a, b) => Math.Abs(a - b)).Sum();
        }

        Assert.InRange(Variation("none"), 2.005, 3);
        Assert.InRange(Variation("minmod"), 1.9, 2 + Rounding);
        Assert.InRange(Variation("fct"), 1.9, 2 + Rounding);
        Assert.True(Run("fct")["c"].Error.L1 < Run("minmod")["c"].Error.L1);
    }

    [Theory]
    [InlineData("bounds", "2", "false")]
    [InlineData("bounds", "if(x < 0.3, 1, 3)", "true")]
    [InlineData("fct", "1", "false")]
    [InlineData("minmod", "2", "false")]
    public void In_water_bounds_follow_the_inflow_and_a_uniform_tracer_stays_so(string limiter, string order, string linear)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 8);
        Results run = Solver.Run(Tide, mesh.Override, $"space={{ limiter = '{limiter}', order = '{order}' }}", $"water.linear={linear}");
        AssertWithin(run, "salt", 0, 35);
        Assert.InRange(run["salt"].CellMax, 33, 35 + Rounding);
        Assert.InRange(run.Departure("uniform", 7), 0, Rounding);
    }

    [Theory]
    [InlineData("bounds", 3, "time.scheme=lsrk4")]
    [InlineData("bounds", 2, "time.local=true")]
    [InlineData("bounds", 2, "transport.diffusivity=1e-3")]
    [InlineData("fct", 2, "time.cfl=0.9")]
    [InlineData("minmod", 1, "time.cfl=0.9")]
    public void So_it_is_where_a_wave_runs_up_a_beach_and_back(string limiter, int order, string change)
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 8);
        Results run = Solver.Run(
            """
            time.end = 2.5
            water = { gravity = 1, depth = "0.3 - 0.5 * x + 0.05 * sin(6 * y)", initial.eta = "0.15 * exp(-20 * x^2)" }
            transport.species = { salt.initial = "if(x + y / 3 < 0.6, 30, 5)", uniform.initial = 7 }
            """,
            mesh.Override, $"space={{ limiter = '{limiter}', order = {order} }}", change);
        AssertWithin(run, "salt", 5, 30);
        Assert.InRange(run.Departure("uniform", 7), 0, 1e-10);
        Assert.InRange(run["salt"].CellMax - run["salt"].CellMin, 15, 25 + 1e-10);
    }

    [Fact]
    public void An_outfall_widens_the_bounds_to_what_it_pours_and_a_load_lifts_them()
    {
        Results run = Solver.Run(
            Tide, "mesh.grid={ x = [0, 1], y = [0, 1], cells = [6, 6] }", "space.limiter=bounds",
            "sources.pipe={ at = [0.7, 0.6], discharge = 0.05, concentration.salt = '200 * min(10 * t, 1)', load.uniform = 0.1 }");
        AssertWithin(run, "salt", 0, 200);
        AssertWithin(run, "uniform", 7, 20);
        Assert.InRange(run["salt"].CellMax, 60, 200);
        Assert.Equal(0.5 * (0.05 * 7 + 0.1), run.Budget("uniform").Sources, Rounding);
    }

    [Theory]
    [InlineData("time.scheme=lsrk4")]
    [InlineData("time.scheme=imex", "transport.diffusivity=1e-4")]
    [InlineData("time.splitting=strang")]
    [InlineData("space={ method = 'fv', limiter = 'bounds' }", "transport.reactions=['2 A -> B : 4e5', 'B -> 2 A : 1e5']")]
    public void Reactions_leave_no_species_negative_and_keep_what_they_conserve(params string[] changes)
    {
        Results run = Solver.Run(Slab,
        [
            "space.order=3", "transport.reactions=['2 A -> B : 4', 'B -> 2 A : 1']",
            "transport.species={ A.initial = 'if(abs(x - 0.45) + abs(y - 0.6) < 0.2, 1, 0)', B = {} }", .. changes,
        ]);
        AssertWithin(run, "A", 0, 1.2);
        AssertWithin(run, "B", 0, 1);
        Assert.Equal(run.Budget("A").Initial, run.Budget("A").Final + 2 * run.Budget("B").Final, 1e-13);
    }

    [Theory]
    [InlineData("space.order=3")]
    [InlineData("time.local=true")]
    [InlineData("time.splitting=strang")]
    [InlineData("space.method=fv")]
    public void Species_that_share_a_uniform_total_keep_it_at_every_point(string change)
    {
        Results run = Solver.Run(
            Slab, change, "output.stations={ a = [0.5, 0.75], b = [0.375, 0.5], c = [0.25, 0.625] }", "definitions.patch=abs(x - 0.45) + abs(y - 0.6) < 0.2",
            "transport.reactions=['N + P -> 2 P : 1', 'P -> Z : 3']", "transport.species={ N.initial = '5 - 2 * patch', P.initial = '2 * patch', Z = {} }");
        Assert.All(["N", "P", "Z"], species => AssertWithin(run, species, 0, 5));
        Assert.All(["a", "b", "c"], at => Assert.Equal(5, run.Series($"{at}.N")[^1] + run.Series($"{at}.P")[^1] + run.Series($"{at}.Z")[^1], Rounding));
        Assert.InRange(run["Z"].Max, 1, 5);
    }

    [Theory]
    [InlineData("source = 5", 2.5, 4.5 + 1e-6)]
    [InlineData("source = '-2 * c'", 0, 3 * 0.5488 + 0.4)]
    [InlineData("source = -5", 0, 1.5 + 0.4)]
    [InlineData("source = 5, bounds = [-inf, 3.2]", 2.5 - 0.4, 3.2)]
    public void A_source_lifts_a_bound_and_what_a_bound_holds_back_of_it_is_in_the_budget(string keys, double low, double high)
    {
        Results run = Solver.Run(Wave, "space.limiter=bounds", $"transport.species.c={{ initial = '2 + sin(2 * pi * x)', {keys} }}");
        AssertWithin(run, "c", low - 1e-4, high + 1e-4);
        Assert.InRange(run["c"].Max, high - 0.41, high + 1e-4);
    }

    [Fact]
    public void A_flow_that_squeezes_lifts_the_upper_bound()
    {
        string[] squeezed = ["transport.velocity=['1 + sin(2 * pi * x) / 2']", "transport.species.c.initial=1"];
        double free = Solver.Run(Wave, squeezed)["c"].Max;
        Assert.InRange(free, 1.5, 3);
        Assert.Equal(free, Solver.Run(Wave, [.. squeezed, "space.limiter=bounds"])["c"].Max, Rounding);
    }

    [Theory]
    [InlineData("is not within its bounds = [0, inf]", "space.limiter=bounds", "transport.species.c.bounds=[0, inf]")]
    [InlineData("with low below high", "space.limiter=bounds", "transport.species.c.bounds=[1, -1]")]
    [InlineData("bounds has no effect unless space.limiter", "transport.species.c.bounds=[-1, 1]")]
    [InlineData("time.scheme = \"imex\" reaches beyond", "space.limiter=fct", "time.scheme=imex")]
    [InlineData("cannot go with space.limiter = \"minmod\"", "space.limiter=minmod", "time.local=true")]
    [InlineData("time.steady takes none", "space.limiter=bounds", "time.steady=true")]
    [InlineData("space.diffusion = \"hdg\"", "space.limiter=bounds", "space.diffusion=hdg")]
    [InlineData("initial is not finite in element 20 ", "space.limiter=minmod", "transport.species.c.initial=sqrt(0.5 - x)")]
    public void What_cannot_hold_is_refused_by_name(string message, params string[] changes) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Wave, changes)).Message);

    [Theory]
    [InlineData("space={ limiter = 'minmod', order = 'if(x < 0.3, 1, 3)' }", Tide)]
    [InlineData("space={ limiter = 'bounds', method = 'fv' }", Slab)]
    public void A_restart_on_three_ranks_changes_no_bit(string space, string text)
    {
        using var folder = new TemporaryFolder();
        using var mesh = new SkewedMesh(CellMix.Mixed, 7);
        string[] changes =
        [
            mesh.Override, space, "output={ station_every = 0.1, stations = { a = [0.05, 0.45], b = [0.99, 0.01], c = [0.45, 0.7] } }",
            "transport.species.dye={ initial = 'if(y < x, 1, 0)', boundary.left.value = '3 * y * exp(-200 * (t - 0.1)^2)', diffusivity = 1e-3 }",
        ];
        string file = folder.Write("case.toml", text);
        Solver.Run(file, new(folder.File("out"), null, false), [.. changes, "time.end=0.2"]);
        Hpcdg.RunCase(3, file, folder.File("out"), [.. changes, "--restart=latest"]).Expect(0);
        Assert.Equal(Solver.Run(text, changes).Stations, File.ReadAllText(folder.File("out/stations.csv")));
    }

    void AssertWithin(Results run, string species, double low, double high, bool everywhere = true)
    {
        log.WriteLine($"{run[species]} {run.Imbalance}");
        double slack = Rounding * Math.Max(1, high);
        Assert.All([run[species].CellMin, run[species].CellMax], mean => Assert.InRange(mean, low - slack, high + slack));
        if (everywhere) Assert.All([run[species].Min, run[species].Max], value => Assert.InRange(value, low == 0 ? -1e-300 : low - slack, high + slack));
        Assert.InRange(run.Imbalance, 0, run.Summary.Solver is null ? 1e-13 : 1e-10);
    }
}
