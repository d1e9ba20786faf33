using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

/// <summary>
/// Every file in cases/ is a test. For a new cases/NAME.toml, write Pinned/NAME.csv with a line "# KEY=VALUE" for each override
/// that cuts it down to a second, and run the tests once with HPCDG_PIN=1, which puts its stations under those lines.
/// </summary>
public class ExampleTests
{
    public static TheoryData<string> Names => [.. Directory.GetFiles(Repository.File("cases"), "*.toml").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_example_gives_its_pinned_stations_allocates_only_for_output_and_agrees_on_two_ranks(string name)
    {
        string pinned = Repository.File($"tests/HpcDg.Tests/Runs/Pinned/{name}.csv");
        ILookup<bool, string> lines = File.ReadAllLines(pinned).ToLookup(line => line.StartsWith('#'));
        string[] overrides = [.. lines[true].Select(line => line[1..].Trim())];

        Results run = Examples.Run(name, overrides);
        if (Environment.GetEnvironmentVariable("HPCDG_PIN") == "1") File.WriteAllText(pinned, $"{string.Join('\n', lines[true])}\n{run.Stations}");
        else run.AssertStations(string.Join('\n', lines[false]), tolerance: 1e-6);
        Assert.InRange(run.Imbalance, 0, 1e-10);
        Assert.All(run.Summary.Fields, field => Assert.InRange(field.Statistics.Error?.L2 ?? 0, 0, 1e-2));

        int outputs = run.Series("time").Length;
        Assert.InRange(run.Summary.Steps, 3 * outputs, long.MaxValue);
        // A solver adds a Krylov vector when a solve is its longest so far.
        long adaptations = (long?)run.Summary.Adapt?["adaptations"] ?? 0;
        Assert.InRange(run.Record.AllocatingSteps, 0, adaptations + (run.Summary.Solver is null ? outputs : outputs + 2));

        using var folder = new TemporaryFolder();
        Hpcdg.RunCase(2, Examples.File(name), folder.Root, overrides).Expect(0);
        string onTwo = File.ReadAllText(folder.File("stations.csv"));
        if (run.Summary.Solver is null) Assert.Equal(run.Stations, onTwo);
        else run.AssertStations(onTwo, tolerance: 1e-8);
    }
}
