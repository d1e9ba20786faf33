using System.Numerics;
using System.Text.Json.Nodes;
using HpcDg.Messages;
using HpcDg.Physics.Water;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

/// <summary>Highest values and harmonics, in two standing waves of periods 2 and 1 about a level of 0.05.</summary>
public sealed class AnalysisTests : IDisposable
{
    const string Waves = """
        mesh.grid = { x = [0, 1], y = [0, 0.5], cells = [6, 2], shape = "triangle" }
        space.order = "if(x < 0.5, 4, 5)"
        time.end = 2.3
        checkpoint.every = 0.9

        [water]
        linear = true
        gravity = 1
        depth = 1
        initial.eta = "0.05 + 0.1 * cos(pi * x) + 0.02 * cos(2 * pi * x)"

        [output]
        highest = true
        stations = { "=west, wall" = [0, 0.2], inside = [0.3, 0.1] }
        harmonics.constituents = [{ name = "slow", period = 2, nodal_factor = 0.8, equilibrium_arg = 30 }, { name = "fast", omega = "2 * pi" }]
        harmonics.start = 0.1
        """;

    static readonly string[] Files = ["highest.hdf", "harmonics.hdf", "harmonics.csv"];

    readonly TemporaryFolder folder = new();

    public AnalysisTests() => folder.Write("case.toml", Waves);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Peaks_between_outputs_and_tides_are_found_at_stations_and_in_fields_that_VTK_reads()
    {
        Results run = Run("out", null);
        JsonNode highest = run.Summary.Findings.Entries["highest"], inside = run.Summary.Findings.Entries["harmonics"]["stations"]["inside"];
        double[] times = [.. Enumerable.Range(0, 2001).Select(k => k / 1000.0)];
        Assert.Equal(0.17, (double)highest["eta"]["value"], 1e-4);
        Assert.Equal(0, (double)highest["eta"]["place"][0], 1e-12);
        Assert.Equal(times.Max(t => Math.Abs(Velocity(0.3, t))), (double)highest["stations"]["inside"]["speed"], 1e-5);
        Assert.Equal((double)highest["stations"]["inside"]["speed"], Math.Abs(Velocity(0.3, (double)highest["stations"]["inside"]["speed_time"])), 1e-5);
        Assert.Null(highest["runup"]);

        Assert.Equal(0.05, (double)inside["eta"]["mean"], 1e-6);
        AssertTide(inside["eta"]["slow"], 0.1 * Math.Cos(0.3 * Math.PI) / 0.8, 30);
        AssertTide(inside["eta"]["fast"], -0.02 * Math.Cos(0.6 * Math.PI), 180);
        AssertTide(inside["u"]["slow"], 0.1 * Math.Sin(0.3 * Math.PI) / 0.8, 120);
        string table = File.ReadAllText(folder.File("out/harmonics.csv"));
        Assert.Contains($"\ninside,slow,{Math.PI},{inside["eta"]["slow"]["amplitude"]},{inside["eta"]["slow"]["phase"]},", table);
        Assert.Contains("\n\"'=west, wall\",mean,", table);
        Assert.Empty(run.Record.Notes);
        Command.Run("/usr/bin/python3", Repository.File("tests/HpcDg.Tests/Output/read_analyses.py"), folder.File("out")).Expect(0);

        static double Velocity(double x, double t) =>
            0.1 * Math.Sin(Math.PI * x) * Math.Sin(Math.PI * t) + 0.02 * Math.Sin(2 * Math.PI * x) * Math.Sin(2 * Math.PI * t);
    }

    [Fact]
    public void A_restart_on_other_ranks_gives_the_same_bits()
    {
        Run("whole", null, "output.station_every=0.6");
        Run("broken", null, "output.station_every=0.6", "time.end=1.2");
        Hpcdg.RunCase(2, folder.File("case.toml"), folder.File("broken"), "output.station_every=0.6", "--restart=latest").Expect(0);
        Assert.All(Files, file => Assert.Equal(File.ReadAllBytes(folder.File($"whole/{file}")), File.ReadAllBytes(folder.File($"broken/{file}"))));
        Assert.All(["highest", "harmonics"], key => Assert.Equal($"{Summary("whole")[key]}", $"{Summary("broken")[key]}"));

        JsonNode Summary(string name) => JsonNode.Parse(File.ReadAllText(folder.File($"{name}/summary.json")));
    }

    [Fact]
    public void A_restart_may_begin_a_record_or_add_a_station_but_not_change_what_has_been_sampled()
    {
        Run("out", null, "output.highest=false", "time.end=1");
        foreach (string change in (string[])["start=0.2", "end=0.9", "constituents=['M2']"])
            Assert.Contains("t = 1 holds no analysis", Assert.Throws<InputException>(() => Run("out", "latest", $"output.harmonics.{change}")).Message);

        JsonNode found = Run("out", "latest", "output.stations.east=[1, 0]").Summary.Findings.Entries;
        Assert.Equal((1, 1), ((double)found["highest"]["since"], (double)found["highest"]["stations"]["east"]["since"]));
        Assert.Equal(2, (double)found["highest"]["eta"]["time"] + (double)found["highest"]["eta"]["place"][0], 0.01);
        AssertTide(found["harmonics"]["stations"]["east"]["eta"]["slow"], 0.125, 210);

        found = Run("out", "latest", "output.highest=false", "output.harmonics.start=2.3", "time.end=2.31").Summary.Findings.Entries;
        Assert.Contains("too few", (string)found["harmonics"]["constituents"]["slow"]["warning"]);
        Assert.Null(found["harmonics"]["stations"]["inside"]);
        Assert.False(File.Exists(folder.File("out/highest.hdf")));
    }

    [Fact]
    public void Damage_to_a_record_sends_a_restart_to_the_checkpoint_before()
    {
        string whole = $"{Run("out", null).Summary.Findings.Entries}", newest = Directory.GetFiles(folder.File("out/checkpoints")).Max();
        byte[] bytes = File.ReadAllBytes(newest);
        bytes[^1000] ^= 1;
        File.WriteAllBytes(newest, bytes);
        Results again = Run("out", "latest");
        Assert.Contains("'harmonics' does not match its checksum", again.Record.Notes.Single());
        Assert.Equal(whole, $"{again.Summary.Findings.Entries}");
    }

    [Fact]
    public void A_record_too_short_by_Rayleighs_criterion_is_flagged_before_and_after()
    {
        Results run = Run(
            "out", null, "output.harmonics.constituents=[{ name = 'a', period = 2 }, { name = 'b', period = 1.5 }, { name = 'c', period = 0.5 }]");
        const string Warning = "a record of 2.2 s cannot separate a from b, which takes 6 s";
        Assert.Contains(Warning, run.Record.Notes[0]);
        Assert.Contains(Warning, File.ReadAllText(folder.File("out/harmonics.csv")));
        JsonObject tides = run.Summary.Findings.Entries["harmonics"]["constituents"].AsObject();
        Assert.Equal([true, true, false], tides.Select(tide => tide.Value["warning"] is not null));
    }

    [Theory]
    [InlineData("output.harmonics.constituents=['RHO2']", "Did you mean 'RHO1'?")]
    [InlineData("output.harmonics.constituents=['M2', 'm2']", "the name or the frequency of 'M2'")]
    [InlineData("output.harmonics.constituents=[{ name = 'a/b', period = 1 }]", "letters, digits")]
    [InlineData("output.harmonics.constituents=[]", "1 to 100")]
    [InlineData("output.harmonics.end=0.1", "later than its start")]
    [InlineData("output.runup.gully=t", "may depend only on")]
    public void Bad_keys_are_refused(string change, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Run("out", null, change)).Message);

    /// <summary>The periods in hours that tide tables give.</summary>
    [Theory]
    [InlineData("M2", 12.4206012)]
    [InlineData("N2", 12.65834751)]
    [InlineData("K1", 23.93447213)]
    [InlineData("O1", 25.81933871)]
    [InlineData("Q1", 26.868350)]
    [InlineData("t2", 12.01644934)]
    [InlineData("MK3", 8.177140247)]
    [InlineData("Mf", 327.8599387)]
    public void Standard_constituents_have_their_periods(string name, double hours) =>
        Assert.Equal(1, 2 * Math.PI / Constituent.StandardOmega(name).Value / 3600 / hours, 3e-6);

    [Fact]
    public void The_quarter_annulus_has_the_tide_of_Lynch_and_Gray()
    {
        const double Inner = 60960, Outer = 152400, Omega = 1.405257e-4;
        Complex root = Complex.Sqrt(1 - new Complex(Omega * Omega, -Omega * 1e-4) * Inner * Inner / (9.81 * 3.048)), s1 = root - 1, s2 = -root - 1;
        JsonNode stations = Examples.Run("quarter-annulus").Summary.Findings.Entries["harmonics"]["stations"];
        foreach ((string station, double r) in new[] { ("head", Inner), ("middle", 1.75 * Inner) })
        {
            Complex exact = 0.3048 * Shape(r) / Shape(Outer);
            Assert.Equal(1, (double)stations[station]["eta"]["M2"]["amplitude"] / exact.Magnitude, 0.002);
            Assert.Equal(-double.RadiansToDegrees(exact.Phase), (double)stations[station]["eta"]["M2"]["phase"], 0.2);
        }

        Complex Shape(double r) => s2 * Complex.Pow(r / Inner, s1) - s1 * Complex.Pow(r / Inner, s2);
    }

    static void AssertTide(JsonNode tide, double amplitude, double phase)
    {
        Assert.Equal(amplitude, (double)tide["amplitude"], 1e-5);
        Assert.Equal(phase, (double)tide["phase"], 0.05);
    }

    Results Run(string into, string restart, params string[] overrides) =>
        Solver.Run(folder.File("case.toml"), new(folder.File(into), restart, false), overrides);
}
