using HpcDg.Tests.Support;

namespace HpcDg.Tests.Chemistry;

public class PlanktonTests
{
    /// <summary>The values are those of the thesis's (4.12) to (4.17) at a depth of 10.</summary>
    [Theory]
    [InlineData(1, "none", 0.26059449, 2.23143551, 2.50797000)]
    [InlineData(2, "none", 1.36710132, 1.22602322, 2.40687546)]
    [InlineData(2, "strang", 1.36710132, 1.22602322, 2.40687546)]
    public void The_column_holds_its_steady_state(int set, string splitting, double n, double p, double z)
    {
        Results run = Examples.Run("npz-column", $"constants.set={set}", $"time.splitting={splitting}");
        Assert.All(((string[])["N", "P", "Z"]).Zip([n, p, z]), species =>
        {
            Assert.All(run.Series($"shallow.{species.First}"), value => Assert.Equal(species.Second, value, 1e-8));
            Assert.Equal(run.Budget(species.First).Initial, run.Budget(species.First).Final, 1e-10);
        });
    }

    [Fact]
    public void The_nitrogen_stays_uniform_over_the_seamount()
    {
        Results run = Examples.Run("npz-seamount", "time.end=10", "space.order=2");
        Assert.All(["upstream", "summit", "bloom"], station => Assert.Equal(5, "NPZ".Sum(species => run.Series($"{station}.{species}")[^1]), 1e-11));
        Assert.NotEqual(run.Series("summit.P")[0], run.Series("summit.P")[^1], 0.1);
    }
}
