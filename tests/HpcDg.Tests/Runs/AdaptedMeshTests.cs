using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public sealed class AdaptedMeshTests : IDisposable
{
    /// <summary>A blob that leaves a periodic channel and comes back.</summary>
    const string Channel = """
        [mesh]
        grid = { x = [0, 2], y = [0, 1], cells = [8, 4], shape = "triangle", periodic = ["x"] }
        [space]
        order = 2
        [adapt]
        mesh = { levels = 2, tolerance = 0.002 }
        [time]
        end = 1
        [definitions]
        blob = "exp(-80 * ((mod(x - t - 0.5, 2) - 1)^2 + (y - 0.5)^2))"
        [transport]
        velocity = [1, 0]
        [transport.species.c]
        initial = "blob"
        exact = "blob"

        """;

    /// <summary>Still water over a bed that no polynomial fits. A spot of dye grows and fades, so that the mesh is refined and coarsened.</summary>
    const string Lake = """
        [mesh]
        grid = { x = [0, 1], y = [0, 1], cells = [4, 4], shape = "triangle" }
        [space]
        order = 1
        [adapt]
        mesh = { levels = 2, tolerance = 0.01, every = 0.05 }
        [time]
        end = 0.6
        [water]
        depth = "0.3 + 0.1 * sin(9 * x) * cos(7 * y)"
        [transport.species.salt]
        initial = 35
        [transport.species.dye]
        source = "if(t < 0.2, exp(-100 * ((x - 0.3)^2 + (y - 0.3)^2)), -30 * dye)"
        [output]
        station_every = 0.1
        stations = { a = [0.31, 0.33], b = [0.8, 0.6] }

        """;

    const string Island = "water.depth=0.3 - 0.5 * exp(-30 * ((x - 0.7)^2 + (y - 0.7)^2))";
    const string Hump = "water.initial.eta=0.1 * exp(-60 * ((x - 0.3)^2 + (y - 0.3)^2))";

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_blob_is_followed_through_a_periodic_side_as_well_as_by_the_finest_mesh()
    {
        string[] wide = ["mesh.grid.y=[-0.5, 1.5]", "mesh.grid.cells=[8, 8]"];
        (Results adapted, Results uniform) = (Solver.Run(Channel, wide), Solver.Run(Channel, [.. wide, "adapt={}", "mesh.refine=2"]));
        Assert.InRange(adapted.Error("c"), 0, 1.5 * uniform.Error("c"));
        Assert.InRange(Adapt(adapted, "elements_max"), 0, 0.7 * uniform.Summary.Elements);
        Assert.Equal(adapted.Budget("c").Initial, adapted.Budget("c").Final, 1e-15);
    }

    [Theory]
    [InlineData("space.order=2")]
    [InlineData("water.linear=true")]
    [InlineData(Island)]
    public void A_lake_stays_at_rest_and_its_salt_uniform(string variant)
    {
        Results run = Solver.Run(Lake, variant, "output.stations.b=[0.9, 0.1]");
        Assert.InRange(run.Summary.Elements, 0, Adapt(run, "elements_max") - 10);
        Assert.All(["u", "v"], field => Assert.InRange(run.Departure(field, 0), 0, 1e-12));
        Assert.All(run.Series("a.eta").Concat(run.Series("b.eta")), eta => Assert.Equal(0, eta, 1e-14));
        Assert.All([run["salt"].Max, .. run.Series("a.salt")], salt => Assert.Equal(35, salt, 1e-11));
        Assert.InRange(Math.Max(run.Budget("water").Residual, run.Budget("salt").Residual), 0, 1e-14);
        Assert.InRange(run.Budget("dye").Residual, 0, 1e-9);
    }

    [Theory]
    [InlineData("space.limiter=shock")]
    [InlineData("space.order=0")]
    [InlineData("time.local=true")]
    [InlineData("space.order=2", "space.integration=quadrature-free")]
    public void A_wave_on_a_plane_beach_keeps_its_water_and_its_salt(params string[] variant)
    {
        Results run = Solver.Run(Lake, ["water.depth=0.2 - 0.3 * x", Hump, "time.end=1", "adapt.mesh.tolerance=0.05", .. variant]);
        Assert.NotEqual(Adapt(run, "elements_max"), Adapt(run, "elements_mean"));
        Assert.All(["water", "salt"], name => Assert.Equal(1, run.Budget(name).Final / run.Budget(name).Initial, 1e-13));
        Assert.All(run.Series("a.salt"), salt => Assert.Equal(35, salt, 1e-9));
    }

    [Theory]
    [InlineData("fct")]
    [InlineData("bounds")]
    public void A_limited_step_keeps_its_bounds_and_its_mass(string limiter)
    {
        Results run = Solver.Run(
            Channel, $"space.limiter={limiter}", "space.order=1", "transport.species.c={ initial = 'if(blob > 0.2, 1, 0)' }", "time.end=0.5");
        Assert.InRange(run["c"].CellMin, -1e-14, 0);
        Assert.InRange(run["c"].CellMax, 0.9, 1 + 1e-14);
        Assert.Equal(run.Budget("c").Initial, run.Budget("c").Final, 1e-15);
    }

    [Theory]
    [InlineData("ip")]
    [InlineData("hdg")]
    public void Implicit_steps_coarsen_the_mesh_of_a_spot_that_spreads(string scheme)
    {
        Results run = Solver.Run(
            Channel, $"space.diffusion={scheme}", "space.order=1", "transport.velocity=[0, 0]", "transport.diffusivity=0.5", "adapt.mesh.every=0.1",
            "time={ end = 0.6, dt = 0.05, scheme = 'tr-bdf2' }");
        Assert.InRange(run.Summary.Elements, 64, Adapt(run, "elements_max") / 2);
        Assert.Equal(1, run.Budget("c").Final / run.Budget("c").Initial, 1e-9);
    }

    [Fact]
    public void Steady_solves_refine_the_western_current_and_keep_the_water()
    {
        Results run = Examples.Run("adaptive-stommel", "mesh.grid.cells=[5,5]", "adapt.mesh.tolerance=0.05");
        Results uniform = Examples.Run("adaptive-stommel", "mesh.grid.cells=[16,16]", "adapt={}");
        Assert.InRange(run.Summary.Elements, 0, uniform.Summary.Elements);
        Assert.InRange(run.Error("v"), 0, 0.6 * uniform.Error("v"));
        Assert.InRange(run.Error("eta"), 0, 0.03);
        Assert.Equal(0, run["eta"].Mean, 1e-11);
    }

    [Fact]
    public void Refinement_stops_at_the_limit_and_says_so_once()
    {
        Results run = Solver.Run(Channel, "adapt.mesh.max_elements=200");
        Assert.InRange(Adapt(run, "elements_max"), 150, 200);
        Assert.Contains("refinement stops at adapt.mesh.max_elements = 200", Assert.Single(run.Record.Notes));
    }

    [Fact]
    public void A_restart_on_other_ranks_gives_the_same_bits_and_the_same_mesh()
    {
        string file = folder.Write("lake.toml", Lake);
        Results whole = Solver.Run(file, new RunRequest(folder.File("whole"), null, false), Island, Hump);
        Solver.Run(file, new RunRequest(folder.File("parts"), null, false), Island, Hump, "time.end=0.2");
        Hpcdg.RunCase(3, file, folder.File("parts"), Island, Hump, "--restart=latest").Expect(0);
        Assert.Equal(whole.Stations, File.ReadAllText(folder.File("parts/stations.csv")));
        Assert.Equal(File.ReadAllText(folder.File("whole/adapted.msh")), File.ReadAllText(folder.File("parts/adapted.msh")));
        Assert.InRange(whole.Imbalance, 0, 1e-9);
    }

    [Theory]
    [InlineData("mesh.grid.shape=quad", "a grid of shape \"quad\"")]
    [InlineData("space.method=fv", "space.method = \"fv\"")]
    [InlineData("space.order=if(x < 0.5, 1, 2)", "a space.order that varies")]
    [InlineData("adapt.tolerance=0.001", "together with adapt.tolerance")]
    [InlineData("output.highest=true", "output.highest")]
    [InlineData("adapt.mesh.max_elements=31", "less than the 32")]
    [InlineData("adapt.mesh.fields=['dy']", "Did you mean 'dye'?")]
    public void What_cannot_be_adapted_is_refused_by_name(string assignment, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Lake, assignment)).Message);

    [Fact]
    public void A_file_with_quads_is_refused()
    {
        using var mixed = new SkewedMesh(CellMix.Mixed, 2);
        Assert.Contains("this mesh has 2 quads", Assert.Throws<InputException>(() => Solver.Run(Lake, mixed.Override)).Message);
    }

    static double Adapt(Results run, string key) => (double)run.Summary.Adapt[key];
}
