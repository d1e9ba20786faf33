using HpcDg.Cases;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public class OldCheckpointTests
{
    [Fact]
    public void A_checkpoint_of_version_1_goes_on_to_the_stations_of_its_unbroken_run()
    {
        static string Kept(string name) => Repository.File($"tests/HpcDg.Tests/Runs/Version1/{name}");

        using var folder = new TemporaryFolder();
        Results run = Solver.Run(Kept("case.toml"), new RunRequest(folder.Root, Kept("checkpoint.h5"), false));
        run.AssertStations(File.ReadAllText(Kept("stations.csv")), tolerance: 1e-10);
        Assert.Equal(100, run.Summary.Steps);
        Assert.Equal(0.1 / 2, run.Budget("water").Inflow, 1e-14);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }
}
