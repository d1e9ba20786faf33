using HpcDg.Cases;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Chemistry;

public sealed class SplittingTests : IDisposable
{
    /// <summary>The rate varies along the flow, so that the two halves do not commute.</summary>
    const string Channel = """
        mesh.grid = { x = [0, 1], cells = 12, periodic = ["x"] }
        space.order = 3
        time.end = 0.4
        transport.reactions = ["2 A -> B : 2 + sin(2 * pi * (x + t))", "B -> 2 A : 1"]
        transport.species = { A = { initial = "2 + cos(2 * pi * x)" }, B = {} }
        output.stations = { a = [0.3], b = [0.7] }

        """;

    const string Flowing = Channel + "transport.velocity = [0.25]";

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("transport.velocity=[0.25]")]
    [InlineData("transport.diffusivity=0.02", "time.scheme=tr-bdf2")]
    [InlineData("transport.diffusivity=0.02", "time.scheme=theta", "space.diffusion=hdg")]
    [InlineData("water={ gravity = 0.1, depth = '1 + 0.3 * sin(2 * pi * x)', initial.u = 0.05 }")]
    public void Strang_splitting_is_of_second_order_and_its_budgets_close(params string[] motion)
    {
        Results[] runs = [.. ((double[])[0.02, 0.01, 0.005]).Select(step =>
            Solver.Run(Channel, [.. motion, "time.splitting=strang", "transport.tolerance.relative=1e-10", $"time.dt={step}"]))];
        double[] ends = [.. runs.Select(run => run.Series("a.A")[^1])];
        Assert.InRange(Math.Log2((ends[0] - ends[1]) / (ends[1] - ends[2])), 1.85, 2.15);
        Assert.Equal(Solver.Run(Channel, [.. motion, "time.splitting=none", "time.dt=0.005"]).Series("a.A")[^1], ends[2], 2e-3);

        Assert.InRange(runs[2].Imbalance, 0, 1e-11);
        Assert.Equal(-2, runs[2].Budget("A").Sources / runs[2].Budget("B").Sources, 1e-12);
        if (runs[2].Summary.Solver is null) Assert.InRange(runs[2].Record.AllocatingSteps, 0, 2);
    }

    [Theory]
    [InlineData("'A -> B : 1e9'", false)]
    [InlineData("'A -> B : 1e9 * max(0, t - 0.21)'", false)]
    [InlineData("'A -> B : if(t > 0.209, 1e9, 0)'", true, "time.dt=0.01", "time.scheme=ssprk3")]
    [InlineData("'A -> B : 1e-3', 'A + B -> 2 B : 1e9 * B'", true)]
    [InlineData("'A + 2 B -> 3 B : 1e9'", true, "transport.species.B.source=if(t > 0.2, 1, 0)", "time.dt=0.01")]
    [InlineData("'A + 2 B -> 3 B : 1e9'", true, "transport.species.B.source=if(t > 0.2, 1, 0)", "time.local=true")]
    public void Stiff_chemistry_is_split_without_being_asked(string reactions, bool isLate, params string[] more)
    {
        Results run = Solver.Run(Flowing, [$"transport.reactions=[{reactions}]", .. more]);
        Assert.InRange(run.Summary.Steps, 10, 500);
        Assert.InRange(run.Departure("A", 0), 0, 1e-9);
        Assert.InRange(run.Imbalance, 0, 1e-12);
        Assert.Equal(isLate, run.Record.Notes.Any(note => note.Contains("turn stiff")));
    }

    [Fact]
    public void Mild_chemistry_is_not_split_and_none_is_obeyed()
    {
        Assert.Equal(Solver.Run(Flowing, "time.splitting=none").Stations, Solver.Run(Flowing).Stations);
        Assert.InRange(Solver.Run(Flowing, "transport.reactions=['A -> B : 2000']", "time.splitting=none").Summary.Steps, 2000, 3000);
    }

    [Fact]
    public void A_run_that_turns_stiff_has_the_same_bits_on_two_ranks_and_from_any_checkpoint()
    {
        string file = folder.Write("case.toml", Flowing);
        string[] run =
        [
            "transport.reactions=['2 A -> B : 1 + 1e6 * max(0, t - 0.15)', 'B -> 2 A : 3 + x']", "output.station_every=0.2", "checkpoint.every=0.3",
            "output.formats=[]",
        ];
        Results whole = Solver.Run(file, new RunRequest(folder.File("whole"), null, false), run);
        Hpcdg.RunCase(2, file, folder.File("ranks"), run).Expect(0);
        Assert.Equal(whole.Stations, File.ReadAllText(folder.File("ranks/stations.csv")));

        string[] checkpoints = [.. Directory.GetFiles(folder.File("ranks/checkpoints")).Order()];
        Assert.Equal(3, checkpoints.Length);
        Assert.All(checkpoints.Index(), checkpoint =>
        {
            Results rest = Solver.Run(file, new RunRequest(folder.File($"rest{checkpoint.Index}"), checkpoint.Item, false), run);
            Assert.Equal(whole.Stations.Split('\n')[^2], rest.Stations.Split('\n')[^2]);
            Assert.InRange(rest.Imbalance, 0, 1e-12);
        });
    }

    [Fact]
    public void A_checkpoint_between_outputs_makes_up_its_chemistry_before_an_unsplit_run()
    {
        string file = folder.Write("case.toml", Flowing);
        string[] run = ["transport.reactions=['A -> B : 1']", "time.dt=0.02", "output.formats=[]"];
        Solver.Run(file, new RunRequest(folder.File("split"), null, false), [.. run, "time.splitting=strang", "checkpoint.every=0.2"]);
        string between = Directory.GetFiles(folder.File("split/checkpoints")).Min();
        Results rest = Solver.Run(file, new RunRequest(folder.File("rest"), between, false), [.. run, "time.splitting=none"]);
        Assert.Equal(2 * Math.Exp(-0.4), rest["A"].Mean, 1e-7);
    }

    [Theory]
    [InlineData("'A + B -> 2 C : 1e8'")]
    [InlineData("'2 A -> 2 C : 1e8', 'B -> C : 1'")]
    [InlineData("'A + C -> 2 C : 1e8', 'B -> C : 1e-3'")]
    [InlineData("", "transport.species.A.source=-1e8*A*B", "transport.species.B.source=-1e8*A*B", "transport.species.C.source=2e8*A*B")]
    public void Fronts_that_dip_below_zero_neither_blow_up_nor_lose_mass(string reactions, params string[] sources)
    {
        Results run = Solver.Run(Flowing, [
            $"transport.reactions=[{reactions}]", "time.splitting=strang",
            "transport.species={ A.initial = 'abs(x - 0.4) < 0.2', B.initial = 'abs(x - 0.5) < 0.13', C = {} }", .. sources,
        ]);
        Assert.All(run.Summary.Fields, field => Assert.InRange(field.Statistics.Min, -0.5, 0));
        Assert.Equal(run.Summary.Budgets.Sum(budget => budget.Initial), run.Summary.Budgets.Sum(budget => budget.Final), 1e-13);
    }

    [Fact]
    public void A_species_that_is_meant_to_be_negative_follows_its_source()
    {
        Results run = Solver.Run(
            Flowing, "transport.reactions=[]", "transport.species.A={ initial = -0.1, source = '100 * (A - A^3)' }", "time.splitting=strang");
        Assert.InRange(run.Departure("A", -1), 0, 1e-6);
    }
}
