using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time;

public class LocalStepTests
{
    const string Tide = """
        space.order = 2
        time = { end = 1, local = true }
        output = { every = 0.5, station_every = 0.25, stations = { small = [0.02, 0.03], middle = [0.2, 0.15], large = [0.7, 0.8] } }

        [water]
        gravity = 1
        depth = "1 + 0.3 * sin(3 * x) * cos(2 * y)"
        coriolis = 0.1
        boundary.left = { type = "elevation", value = "0.05 * sin(2 * t)^3" }

        [transport]
        reactions = ["dye -> : 0.01"]
        species.dye = { initial = "exp(-20 * ((x - 0.2)^2 + (y - 0.2)^2))", diffusivity = 1e-4, boundary.bottom.flux = 1e-3 }
        species.one.initial = 1
        """;

    [Theory]
    [InlineData("dye -> : 100")]
    [InlineData("dye + one -> one : 150 * t")]
    public void Reactions_that_are_stiff_for_the_long_step_do_not_hold_it_back(string reaction)
    {
        using var mesh = new SkewedMesh(CellMix.Triangles, 8, grading: 30);
        string[] options = [mesh.Override, "space.order=1", "time.end=4", "output={}", $"transport.reactions=['{reaction}']"];
        Results run = Solver.Run(Tide, options);
        Assert.Contains(run.Summary.Timing.Phases, phase => phase is ("chemistry", > 0));
        Assert.InRange(run.Imbalance, 0, 1e-12);
    }

    [Theory]
    [InlineData("1", CellMix.Triangles)]
    [InlineData("3", CellMix.Quads)]
    [InlineData("'if(x + y < 0.3, 1, if(y < 0.4, 3, 2))'", CellMix.Mixed)]
    public void Levels_lose_nothing_and_keep_a_uniform_tracer_and_a_lake_at_rest(string order, CellMix mix)
    {
        using var mesh = new SkewedMesh(mix, 8, grading: 30);
        Results tide = Solver.Run(Tide, mesh.Override, $"space.order={order}");
        Assert.InRange(tide.Imbalance, 0, 1e-13);
        Assert.InRange(tide.Departure("one", 1), 0, 1e-12);

        Results global = Solver.Run(Tide, mesh.Override, $"space.order={order}", "time.local=false");
        Assert.InRange(tide.Summary.Steps, 1, global.Summary.Steps / 8);
        Assert.Equal(global.Series("middle.eta"), tide.Series("middle.eta"), (a, b) => Math.Abs(a - b) < 2e-4);

        Results lake = Solver.Run(Tide, mesh.Override, $"space.order={order}", "water.boundary.left.value=0");
        Assert.InRange(lake.Departure("eta", 0) + lake.Departure("u", 0), 0, 1e-14);
    }

    [Theory]
    [InlineData(1, "ssprk2")]
    [InlineData(1, "ssprk32")]
    [InlineData(3, "ssprk3")]
    public void Their_error_in_time_is_of_second_order(int order, string scheme)
    {
        using var mesh = new SkewedMesh(CellMix.Triangles, 6, grading: 20);
        double[] Stations(params string[] time)
        {
            Results run = Solver.Run(Tide, [mesh.Override, $"space.order={order}", .. time]);
            string[] stations = ["small", "middle", "large"], fields = ["eta", "u", "dye"];
            return [.. from station in stations from field in fields select run.Series($"{station}.{field}")[^1]];
        }

        double[] exact = Stations("time={ end = 1, scheme = 'lsrk4', cfl = 0.3 }");
        double Error(double cfl) => Stations($"time.cfl={cfl}", $"time.scheme={scheme}").Zip(exact, (a, b) => Math.Abs(a - b)).Sum();
        Assert.InRange(Math.Log2(Error(0.4) / Error(0.1)) / 2, 1.75, 3.2);
    }

    /// <summary>The shallow side starts several levels slower than the bore that runs into it.</summary>
    [Fact]
    public void A_long_step_that_the_state_outruns_is_taken_back()
    {
        const string Bore = """
            mesh.grid = { x = [0, 1], cells = [200] }
            space.order = 0
            time = { end = 0.4, local = true }
            water = { gravity = 1, depth = 0.001, initial.eta = "if(x < 0.2, 1, 0)" }
            output.stations = { behind = [0.3], ahead = [0.5] }
            """;
        (Results local, Results global) = (Solver.Run(Bore), Solver.Run(Bore, "time.local=false", "time.scheme=ssprk2"));
        local.AssertStations(global.Stations, 0.02);
        Assert.InRange(local.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void Ranks_and_a_restart_change_no_bit_and_a_step_allocates_nothing()
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 14, grading: 30);
        using var folder = new TemporaryFolder();
        string[] options = [mesh.Override, "space.order='if(y < 0.4, 2, 1)'", "output.formats=[]"];
        Results whole = Solver.Run(Tide, options);
        Assert.InRange(whole.Record.AllocatingSteps, 0, 5);

        string file = folder.Write("case.toml", Tide), results = folder.File("out");
        Solver.Run(file, new(results, null, false), [.. options, "time.end=0.5"]);
        Hpcdg.RunCase(3, file, results, [.. options, "--restart=latest"]).Expect(0);
        Assert.Equal(whole.Stations, File.ReadAllText(Path.Combine(results, "stations.csv")));
    }

    [Theory]
    [InlineData("time.scheme=lsrk4", "time.local = true cannot go with time.scheme = \"lsrk4\"")]
    [InlineData("space.diffusion=ldg", "time.local = true cannot go with space.diffusion = \"ldg\"")]
    [InlineData("time={ end = 1, scheme = 'ssprk32' }", "time.scheme = \"ssprk32\" is for local steps")]
    public void What_cannot_step_locally_is_refused_by_name(string choice, string named)
    {
        var refusal = Assert.Throws<InputException>(() => Solver.Run(Tide, "mesh.grid={ x = [0, 1], y = [0, 1], cells = [2, 2] }", choice));
        Assert.Contains(choice.StartsWith("time=", StringComparison.Ordinal) ? named : $"case.toml:2: {named}", refusal.Message);
    }
}
