using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

/// <summary>
/// Every file in cases/ is a test. For a new cases/NAME.toml, write Pinned/NAME.csv with a line "# KEY=VALUE" for each override
/// that cuts it down to a second, and run the tests once with HPCDG_PIN=1, which puts its stations under those lines.
/// </summary>
public class ExampleTests
{
    static readonly string[] All = [.. Directory.GetFiles(Repository.File("cases"), "*.toml").Select(Path.GetFileNameWithoutExtension)];

    /// <summary>The stations of every example that got through, and what the ranks said.</summary>
    static readonly Lazy<(Dictionary<string, string> Stations, string Errors)> OnTwoRanks = new(RunAllOnTwoRanks);

    public static TheoryData<string> Names => [.. All];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_example_gives_its_pinned_stations_allocates_only_for_output_and_agrees_on_two_ranks(string name)
    {
        ILookup<bool, string> lines = File.ReadAllLines(Pinned(name)).ToLookup(line => line.StartsWith('#'));
        Results run = Examples.Run(name, Overrides(name));
        bool pins = Environment.GetEnvironmentVariable("HPCDG_PIN") == "1";
        if (pins) File.WriteAllText(Pinned(name), $"{string.Join('\n', lines[true])}\n{run.Stations}");
        else run.AssertStations(string.Join('\n', lines[false]), tolerance: 1e-6);
        Assert.InRange(run.Imbalance, 0, 1e-10);
        Assert.All(run.Summary.Fields, field => Assert.InRange(field.Statistics.Error?.L2 ?? 0, 0, 1e-2));

        int outputs = run.Series("time").Length;
        Assert.InRange(run.Summary.Steps, 3 * outputs, long.MaxValue);
        // A solver adds a Krylov vector when a solve is its longest so far.
        long adaptations = (long?)run.Summary.Adapt?["adaptations"] ?? 0;
        Assert.InRange(run.Record.AllocatingSteps, 0, adaptations + (run.Summary.Solver is null ? outputs : outputs + 2));

        if (pins) return;
        Assert.True(OnTwoRanks.Value.Stations.TryGetValue(name, out string onTwo), OnTwoRanks.Value.Errors);
        if (run.Summary.Solver is null) Assert.Equal(run.Stations, onTwo);
        else run.AssertStations(onTwo, tolerance: 1e-8);
    }

    static string Pinned(string name) => Repository.File($"tests/HpcDg.Tests/Runs/Pinned/{name}.csv");

    static string[] Overrides(string name) => [.. File.ReadLines(Pinned(name)).Where(line => line.StartsWith('#')).Select(line => line[1..].Trim())];

    static (Dictionary<string, string>, string) RunAllOnTwoRanks()
    {
        using var folder = new TemporaryFolder();
        string list = string.Join('\n', All.Select(name => string.Join('\t', [Examples.File(name), folder.File(name), .. Overrides(name)])));
        Outcome outcome = Mpiexec.Scenario(2, "Batchwise.Run", folder.Write("runs.txt", list));
        IEnumerable<string> ended = All.Where(name => File.Exists(folder.File($"{name}/summary.json")));
        return (ended.ToDictionary(name => name, name => File.ReadAllText(folder.File($"{name}/stations.csv"))), outcome.Errors);
    }
}
