using HpcDg.Cli.Commands;
using HpcDg.Cli.Templates;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cli;

/// <summary>Each template runs as it stands, without a note or a warning, and obeys its physics. The tutorial runs the tide.</summary>
public class TemplateTests
{
    [Fact]
    public void A_tsunami_splits_in_half_travels_at_the_speed_of_long_waves_and_floods_the_coast()
    {
        Results run = Run("tsunami");
        double[] buoy = run.Series("buoy.eta");
        Assert.InRange(buoy.Max(), 0.9 * 1.5, 1.5);
        Assert.Equal(4000 / Math.Sqrt(9.81 * 100), run.Series("time")[buoy.IndexOf(buoy.Max())], tolerance: 12);
        Assert.Contains(run.Summary.Findings.Lines, line => line.StartsWith("Run-up: 1.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_plume_holds_what_was_poured_in_less_what_has_decayed_or_just_left()
    {
        Results run = Run("plume");
        double decay = Math.Log(2) / 86400, kept = 200 * (1 - Math.Exp(-decay * run.Summary.Time)) / decay;
        Assert.InRange(run.Budget("effluent").Final / kept, 0.85, 1);
        Assert.InRange(run["effluent"].Min, 0, 1e-6);
    }

    [Fact]
    public void Smog_is_in_its_photostationary_state_at_noon_and_peaks_later()
    {
        Results run = Run("chemistry");
        (double[] times, double[] ozone) = (run.Series("time"), run.Series("box.O3"));
        double AtNoon(string species) => run.Series($"box.{species}")[times.IndexOf(12 * 3600)];
        Assert.Equal(1, AtNoon("NO") * (4.4e-4 * AtNoon("O3") + 0.2 * AtNoon("HO2")) / (8e-3 * AtNoon("NO2")), tolerance: 0.03);
        Assert.InRange(times[ozone.IndexOf(ozone.Max())] / 3600 % 24, 13, 18);
    }

    [Fact]
    public void Plankton_bloom_are_grazed_and_keep_their_nitrogen()
    {
        Results run = Run("plankton");
        Assert.Equal(2.5 + 0.05 + 0.1, run["N"].Mean + run["P"].Mean + run["Z"].Mean, tolerance: 1e-6);
        double[] bloom = run.Series("core.P");
        Assert.InRange(bloom.Max(), 20 * bloom[0], 2.65);
        Assert.InRange(bloom[^1], bloom[0], 0.9 * bloom.Max());
    }

    [Fact]
    public void Every_template_is_listed_and_none_is_written_over_a_file()
    {
        static string Refusal(params string[] arguments) => Assert.Throws<InputException>(() => CommandLine.Execute(arguments, new SingleRank())).Message;

        Assert.All(Directory.GetFiles(Repository.File("src/HpcDg.Cli/Templates"), "*.toml").Select(Path.GetFileNameWithoutExtension), name =>
            Assert.All([Refusal("new"), Refusal("new", "tdie")], list => Assert.Contains($"\n  {name} ", list)));
        using var folder = new TemporaryFolder();
        string mine = folder.Write("bay.toml", "mine");
        Assert.Contains("exists", Refusal("new", "tide", "--out", mine));
        Assert.Contains("folder", Refusal("new", "tide", "--out", folder.Root));
        Assert.Contains("cannot be written", Refusal("new", "tide", "--out", $"{mine}/a.toml"));
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    static Results Run(string name)
    {
        Results run = Solver.Run(Template.All.Single(template => template.Name == name).Text);
        Assert.Equal("", string.Join('\n', run.Record.Notes.Concat(run.Summary.Warnings)));
        return run;
    }
}
