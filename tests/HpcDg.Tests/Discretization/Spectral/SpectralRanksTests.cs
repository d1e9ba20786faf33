using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

public sealed class SpectralRanksTests : IDisposable
{
    /// <summary>So few cells that some ranks meet only at an edge or a corner, and meet themselves across the periodic sides.</summary>
    const string Smog = """
        mesh.grid = { x = [0, 1], y = [0, 1], z = [0, 1], cells = [3, 2, 2], periodic = ["y", "z"] }
        space = { order = 3, filter = true, limiter = "bounds" }
        time = { end = 0.2, splitting = "strang" }
        checkpoint.every = 0.07
        output = { every = 0.1, station_every = 0.05, formats = [], stations = { corner = [0, 0, 0], inside = [0.5, 0.3, 0.9] } }
        [transport]
        velocity = ["1 + 0.5 * sin(2 * pi * y) * cos(5 * t)", 0.3, "x"]
        diffusivity = "0.01 * (1 + x)"
        reactions = ["A + B -> 2 B : 30 * (1 + sin(7 * z))", "B -> : 2"]
        species = { A = { initial = "x < 0.4", boundary.left.value = "1 + t" }, B = { initial = "sin(pi * y)^2", boundary.right.flux = 0.1 } }
        """;

    readonly TemporaryFolder folder = new();
    readonly string file;

    public SpectralRanksTests() => file = folder.Write("smog.toml", Smog);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_restart_on_five_ranks_from_between_two_outputs_changes_no_bit()
    {
        Results alone = Solver.Run(file, new RunRequest(folder.File("out"), null, false));
        Hpcdg.RunCase(5, file, folder.File("out"), $"--restart={Directory.GetFiles(folder.File("out/checkpoints")).Min()}").Expect(0);
        Assert.Equal(alone.Stations, File.ReadAllText(folder.File("out/stations.csv")));
        JsonNode expected = JsonNode.Parse(alone.Summary.ToJson()), summary = JsonNode.Parse(File.ReadAllText(folder.File("out/summary.json")));
        Assert.All(["steps", "nodes", "fields"], key => Assert.Equal($"{expected[key]}", $"{summary[key]}"));
        Assert.InRange(alone.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void Implicit_steps_agree_on_more_ranks_than_elements()
    {
        string[] changes = ["mesh.grid.cells=[1,2,1]", "time={end=0.05,dt=0.025,scheme='tr-bdf2'}"];
        Hpcdg.RunCase(3, file, folder.File("three"), changes).Expect(0);
        Solver.Run(file, new RunRequest(folder.File("one"), null, false), changes).AssertStations(File.ReadAllText(folder.File("three/stations.csv")), 1e-8);
    }
}
