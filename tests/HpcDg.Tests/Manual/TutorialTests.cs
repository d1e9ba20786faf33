using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Manual;

/// <summary>Every command of the README and the tutorial runs, and gives what the page says.</summary>
public class TutorialTests
{
    const string Tutorial = "docs/tutorial.md";

    [Fact]
    public void The_commands_of_the_README_run()
    {
        using var readme = new Transcript("README.md", "--set", "time.end=600");
        Assert.Contains("<html", File.ReadAllText(readme.PathOf("out/estuary/report.html")));
    }

    [Fact]
    public void The_commands_of_the_tutorial_give_its_figures()
    {
        using var typed = new Transcript(Tutorial);
        JsonNode Summary(string run) => JsonNode.Parse(File.ReadAllText(typed.PathOf($"out/{run}/summary.json")));
        double Amplitude(string station) => (double)Summary("tide")["harmonics"]["stations"][station]["eta"]["M2"]["amplitude"];
        string printed = string.Concat(typed.Outcomes.Select(outcome => outcome.Output));
        double[] Printed(string pattern) => [.. Regex.Matches(printed, pattern).Select(match => double.Parse(match.Groups[1].Value))];

        Assert.All(typed.Outcomes, outcome => Assert.DoesNotContain("Warning", outcome.Errors));
        Assert.Contains("hpcdg run tide.toml", typed.Outcomes[0].Output);
        Assert.Equal(1.5, Amplitude("mouth"), tolerance: 0.03);
        Assert.InRange(Amplitude("head"), 1.7, 2);
        Assert.Equal([2, 2, 3, 3, 4, 4], Printed(@"e-\d+ +(\d\.\d\d) +[\d.]+ +exact").Select(rate => Math.Round(rate)));
        Assert.Equal([47, 137], Printed(@"\nO3 +(\S+)").Select(ozone => Math.Round(ozone)));
        Assert.Equal([14, 1], Printed(@"creek.eta: RMS error (\S+)").Select(error => Math.Round(100 * error)));
        Assert.All(Regex.Matches(File.ReadAllText(Repository.File(Tutorial)), "`(out/[^`]+)`"), result =>
            Assert.True(File.Exists(typed.PathOf(result.Groups[1].Value)), result.Value));
    }

    [Fact]
    public void The_tutorial_quotes_its_cases_as_they_are() => Assert.Subset(
        Directory.GetFiles(Repository.File("cases/tutorial"), "*.toml").SelectMany(File.ReadLines).ToHashSet(),
        Transcript.Blocks(Tutorial, "toml").SelectMany(block => block.Split('\n')).ToHashSet());
}
