using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;
using HpcDg.Tests.Support;
using HpcDg.Time;

namespace HpcDg.Tests.Runs;

/// <summary>Runs that are stopped early, and then go on.</summary>
public sealed class StopTests : IDisposable
{
    const string Basin = """
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [4, 4], shape = "triangle" }
        space.order = 2
        time.end = 0.4
        output = { every = 0.1, station_every = 0.05, stations.a = [0.3, 0.4] }
        water = { gravity = 1, depth = 1, initial.eta = "0.1 * exp(-40 * ((x - 0.3)^2 + (y - 0.4)^2))" }
        """;

    const string Box = """
        time = { end = 1, splitting = "strang" }
        output.station_every = 0.05
        transport = { reactions = ["A -> B : 1e4", "B -> A : 1"], species = { A.initial = 1, B = {} } }
        """;

    const string Rod = """
        mesh.grid = { x = [0, 1], cells = [4] }
        time.steady = true
        output.stations.a = [0.3]
        transport = { diffusivity = 1, species.c = { source = 1, boundary.left.value = 0 } }
        """;

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Basin, "time.local=false")]
    [InlineData(Basin, "time.local=true", "water.depth=0.2 + 8 * x^4")]
    [InlineData(Basin, "adapt.tolerance=1e-2")]
    [InlineData(Basin, "adapt.mesh.levels=1", "space.order=1")]
    [InlineData(Basin, "time.scheme=sisl", "time.dt=0.025", "mesh.grid.shape=quad")]
    [InlineData(Rod, "time.steady=false", "time.end=1", "time.scheme=tr-bdf2", "time.dt=0.1")]
    [InlineData(Box)]
    public void A_run_stopped_in_set_up_then_by_a_signal_then_by_the_wall_limit_ends_like_an_unbroken_one(string text, params string[] keys)
    {
        string file = folder.Write("case.toml", text);
        Assert.Equal((StopCause.Signal, 0), Stop(file, signalAfter: 0, keys));
        Assert.Equal((StopCause.Signal, 4), Stop(file, signalAfter: 3, keys));
        Assert.Equal((StopCause.WallLimit, 5), Stop(file, signalAfter: -1, [.. keys, "checkpoint.wall_limit=1e-9", "checkpoint.keep=2"]));
        Assert.Equal(["step-0000000004.h5", "step-0000000005.h5"], Directory.GetFiles(folder.File("out/checkpoints")).Select(Path.GetFileName).Order());
        Assert.Equal(("stopped", "wall_limit"), ((string)Summary["status"], (string)Summary["stopped_by"]));

        Results parts = Solver.Run(file, Latest, [.. keys, "checkpoint.wall_limit=3600"]), whole = Solver.Run(file, Unbroken, keys);
        Assert.Equal(("finished", whole.Summary.Steps), (parts.Summary.Status, parts.Summary.Steps));
        if (whole.Summary.Solver is not null)
        {
            parts.AssertStations(whole.Stations, tolerance: 1e-8);
            return;
        }
        Assert.Equal(whole.Stations, parts.Stations);
        Assert.All(Directory.GetFiles(Unbroken.Folder, "fields*", SearchOption.AllDirectories), path =>
            Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(Path.Combine(Latest.Folder, Path.GetRelativePath(Unbroken.Folder, path)))));
    }

    [Fact]
    public void A_steady_run_stops_without_a_checkpoint_that_would_pass_for_its_answer()
    {
        string file = folder.Write("case.toml", Rod);
        Assert.Equal((StopCause.Signal, 0), Stop(file, signalAfter: 0));
        Assert.Empty(Directory.GetFiles(folder.File("out/checkpoints")));
        Results run = Solver.Run(file, Latest, "checkpoint.wall_limit=1e-9");
        Assert.Equal(0.3 - 0.3 * 0.3 / 2, Assert.Single(run.Series("a.c")), 1e-8);
        Assert.Contains("wall_limit has no effect", Assert.Single(run.Record.Notes));
    }

    [Fact]
    public void A_signal_to_the_launcher_or_to_one_rank_stops_all_ranks_with_status_4_and_changes_no_bit()
    {
        string file = folder.Write("case.toml", Basin);
        string[] endless = Hpcdg.ToRun(file, Latest.Folder, "--restart=latest", "time.end=1e4", "output.every=1e4");
        using (var run = new Running(Mpiexec.Under(MpiFamily.Mpich, endless), Latest.Folder))
        {
            Running.Signal("TERM", run.Id);
            Assert.StartsWith("Stopped by a signal", run.End().Expect(4).Output);
        }
        using (var run = new Running(Mpiexec.Under(MpiFamily.OpenMpi, endless), Latest.Folder))
        {
            Running.Signal("USR1", run.Ranks[^1]);
            Assert.StartsWith("Stopped by a signal", run.End().Expect(4).Output);
        }
        Assert.Equal(("stopped", "signal", 2), ((string)Summary["status"], (string)Summary["stopped_by"], (int)Summary["ranks"]));

        string[] rest = [$"time.end={Math.Floor((double)Summary["time"]) + 1}", "output.every=1e4"];
        Assert.Equal(Solver.Run(file, Unbroken, rest).Stations, Solver.Run(file, Latest, rest).Stations);
    }

    RunRequest Latest => new(folder.File("out"), "latest", false);

    RunRequest Unbroken => new(folder.File("unbroken"), null, false);

    JsonNode Summary => JsonNode.Parse(File.ReadAllText(folder.File("out/summary.json")));

    (StopCause Cause, long Steps) Stop(string file, long signalAfter, params string[] keys)
    {
        using var signal = new CancellationTokenSource();
        if (signalAfter == 0) signal.Cancel();
        RunSummary summary = Runner.Run(CaseReader.Read(file, keys), Latest with { Stop = signal.Token }, new SingleRank(), new Signaller(signal, signalAfter));
        return (summary.StoppedBy, summary.Steps);
    }

    sealed class Signaller(CancellationTokenSource signal, long after) : IRunObserver
    {
        public void Note(string text)
        {
        }

        public void Start(string title, double start, double now, double end)
        {
        }

        public void Advance(double time, long steps)
        {
            if (steps == after) signal.Cancel();
        }
    }
}
