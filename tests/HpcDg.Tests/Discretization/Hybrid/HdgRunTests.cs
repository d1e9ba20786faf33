using HpcDg.Cases;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Discretization.Hybrid.HdgCases;

namespace HpcDg.Tests.Discretization.Hybrid;

public sealed class HdgRunTests : IDisposable
{
    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The last mesh leaves ranks with no element.</summary>
    [Theory]
    [InlineData(2, "[6,5]")]
    [InlineData(5, "[6,5]")]
    [InlineData(5, "[2,1]")]
    public void Ranks_agree_to_the_tolerance(int ranks, string cells)
    {
        string[] overrides =
        [
            $"mesh.grid.cells={cells}", "mesh.grid.periodic=['x']", "space.order=if(x < 0.5, 2, 3)", "time.end=0.1",
            "transport.reactions=['c -> d : 1']", "transport.species.c.boundary.top.value=1",
            "transport.species.d.boundary.bottom.flux=0.1",
        ];
        Run(ranks, overrides).Expect(0);
        Solver.Run(Stirred, overrides).AssertStations(File.ReadAllText(folder.File("out/stations.csv")), 1e-8);
    }

    [Theory]
    [InlineData("tr-bdf2")]
    [InlineData("ssprk3")]
    public void A_restart_needs_only_the_state(string scheme)
    {
        string file = folder.Write("case.toml", Stirred);
        string[] overrides = [$"time={{ end = 0.03125, dt = 0.00390625, scheme = '{scheme}' }}", "output.every=0.015625"];
        Results whole = Solver.Run(file, new RunRequest(folder.File("whole"), null, false), overrides);
        Solver.Run(file, new RunRequest(folder.File("parts"), null, false), [.. overrides, "time.end=0.015625"]);
        Results resumed = Solver.Run(file, new RunRequest(folder.File("parts"), "latest", false), overrides);
        Assert.Equal(whole.Stations, resumed.Stations);
        Assert.Equal(whole.Budget("c"), resumed.Budget("c"));
    }

    [Fact]
    public void A_singular_steady_problem_exits_3() => Assert.Contains("singular", Run(2, "time={ steady = true }").Expect(3).Errors);

    Outcome Run(int ranks, params string[] overrides) => Hpcdg.RunCase(ranks, folder.Write("case.toml", Stirred), folder.File("out"), overrides);
}
