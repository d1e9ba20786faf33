using System.Text.Json.Nodes;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

public class RunUpTests
{
    /// <summary>
    /// Thacker's plane surface in a parabolic channel, eta = 0.3 x cos t - 0.0225 cos^2 t. Its shores are at 0.15 cos t - 1 and 0.15 cos t + 1,
    /// so it first climbs the western bank to x = -1.15, where the ground stands at 0.3225.
    /// </summary>
    const string Bowl = """
        mesh.grid = { x = [-1.5, 1.5], cells = 150 }
        time.end = "2 * pi"

        [water]
        gravity = 0.5
        min_depth = 1e-3
        depth = "1 - x^2"
        initial.eta = "0.3 * x - 0.0225"

        [output]
        runup = { west = "x < 0", foot = "(x > -1.05) * (x < 0)", sea = "abs(x) < 0.5" }
        stations = { deep = [0.5], beach = [-1.05], hill = [-1.4] }
        harmonics.constituents = [{ name = "slosh", omega = 1 }, { name = "twice", omega = 2 }]
        """;

    [Fact]
    public void Water_in_a_bowl_runs_up_as_far_as_Thacker_says_and_the_beach_has_no_tide()
    {
        Results run = Solver.Run(Bowl);
        JsonNode highest = run.Summary.Findings.Entries["highest"], tides = run.Summary.Findings.Entries["harmonics"]["stations"];
        JsonNode west = highest["regions"]["west"];
        Assert.Equal(0.3225, (double)west["value"], 0.03);
        Assert.Equal(-1.15, (double)west["place"][0], 0.015);
        Assert.Equal(Math.PI, (double)west["time"], 0.15);
        Assert.Equal($"{west}", $"{highest["runup"]}");
        Assert.InRange((double)highest["regions"]["foot"]["value"], 0.08, 0.1026);
        Assert.Null(highest["regions"]["sea"]);
        Assert.Contains("the region 'sea' has no node that starts dry", run.Record.Notes.Single());

        // The dry hills are far higher, and do not count.
        Assert.Equal(0.3225, (double)highest["eta"]["value"], 0.01);
        Assert.Equal(0.2925, (double)highest["stations"]["beach"]["eta"], 0.005);
        Assert.Null(highest["stations"]["hill"]["eta"]);

        Assert.Equal(0.15, (double)tides["deep"]["eta"]["slosh"]["amplitude"], 0.002);
        Assert.Null(tides["beach"]);
    }
}
