using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public class HexahedronTests
{
    /// <summary>A polynomial that the elements hold exactly, carried along all three axes while w makes more of it.</summary>
    const string Block = """
        definitions.known = "(x - t) + (y - 2 * t)^2 + 3 * (z + t) + t"
        mesh.grid = { x = [0, 2], y = [-1, 0], z = [3, 4.5], cells = [5, 4, 3] }
        time = { end = 0.2, scheme = "lsrk4", dt = 0.002 }
        output = { station_every = 0.1, stations = { inside = [0.3, -0.4, 3.7], corner = [2, 0, 4.5] } }
        [transport]
        velocity = [1, 2, -1]
        species.c = { initial = "known", exact = "known", source = "-w" }
        """;

    [Fact]
    public void Stations_follow_the_exact_solution_and_three_ranks_continue_the_run_with_the_same_bits()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("case.toml", Block);
        Results whole = Solver.Run(file, new RunRequest(folder.File("whole"), null, false));
        Assert.Equal(0.1 + 0.64 + 11.7 + 0.2, whole.Series("inside.c")[^1], 1e-8);
        Assert.Equal(1.8 + 0.16 + 14.1 + 0.2, whole.Series("corner.c")[^1], 1e-7);

        Solver.Run(file, new RunRequest(folder.File("parts"), null, false), "time.end=0.1");
        Hpcdg.RunCase(3, file, folder.File("parts"), "--restart=latest").Expect(0);
        Assert.Equal(whole.Stations, File.ReadAllText(folder.File("parts/stations.csv")));
    }

    [Theory]
    [InlineData("output.stations.high=[1,0,5]", "station 'high' at (1, 0, 5) is outside the mesh")]
    [InlineData("transport.species.c.boundary.bak.value=1", "Did you mean 'back'?")]
    [InlineData("transport.species.c.initial=sqrt(4 - z)", "is not finite in element")]
    public void A_mistake_is_told_in_three_dimensions(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Block, change)).Message);
}
