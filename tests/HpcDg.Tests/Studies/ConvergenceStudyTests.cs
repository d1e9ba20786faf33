using CsCheck;
using HpcDg.Cli.Commands;
using HpcDg.Cli.Studies.Convergence;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using SkiaSharp;

namespace HpcDg.Tests.Studies;

public class ConvergenceStudyTests() : StudyTest("convergence")
{
    [Theory]
    [InlineData("--orders 1-3 --levels 2", new[] { 2.0, 3, 4 })]
    [InlineData("--orders 2,1 --levels 3 --against finer", new[] { 2.0, 3 })]
    [InlineData("--orders 4 --levels 2 --set time.dt=0.03 --set time.scheme=lsrk4", new[] { 5.0 })]
    [InlineData("--dt 0.002,0.01,0.004 --against finer --set time.scheme=ssprk3", new[] { 3.0 })]
    [InlineData("--dt 0.025,0.0125 --orders 7 --set time.scheme=tr-bdf2 --set constants.kappa=0.01", new[] { 2.0 })]
    public void The_rates_are_those_of_the_theory(string options, double[] expected)
    {
        Study(options);
        Assert.Equal(expected, Numbers("rate"), (a, b) => Math.Abs(a - b) < 0.3);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("--set transport.velocity=[-1,0.5]", "the exact formula does not solve this case")]
    [InlineData("--set time.scheme=backward-euler --set time.dt=0.05", "backward-euler is of order 1")]
    public void A_rate_that_falls_short_is_explained(string slip, string? cause)
    {
        using var remarks = new StringWriter();
        CommandLine.Tree(new SingleRank()).Parse(Arguments($"--orders 2 --levels 2 {slip}")).Invoke(new() { Output = TextWriter.Null, Error = remarks });
        if (cause is null) Assert.DoesNotContain("The rate", $"{remarks}");
        else Assert.Contains(cause, $"{remarks}");
    }

    [Fact]
    public void Differences_estimate_the_errors_on_hexahedra_of_a_wave_along_z()
    {
        const string Block = "--orders 3 --set mesh.grid={x=[0,1],y=[0,1],z=[0,1],cells=[1,1,4],periodic=['x','y','z']} --set transport.velocity=[1,2,3] "
            + "--set transport.species.c={initial='sin(2*pi*z)',exact='sin(2*pi*(z-3*t))'} --overwrite --levels 2";
        Study(Block);
        double coarse = Numbers("l2")[0];
        Assert.InRange(Numbers("rate")[0], 3, 5);
        Study($"{Block} --against finer");
        Assert.Equal(1, Numbers("l2")[0] / coarse, 0.15);
    }

    [Fact]
    public void Errors_are_those_of_a_run_and_differences_estimate_them()
    {
        Study("--orders 2-4 --levels 1");
        double[] errors = Numbers("l2");
        Assert.Equal(
            Solver.Run(File.ReadAllText(Folder.File("wave.toml")), "space.order=3").Summary.Fields[0].Statistics.Error.L2, errors[1]);
        Study("--orders 2-4 --levels 1 --against finer --overwrite");
        Assert.Equal(errors[..2], Numbers("l2"), (a, b) => Math.Abs(a / b - 1) < 0.15);
    }

    [Fact]
    public void A_rate_is_recovered_from_differences_at_uneven_sizes() =>
        Seeded.Check(Gen.Select(Gen.Double[0.5, 9], Gen.Double[0.1, 0.9], Gen.Double[0.1, 0.9]), 100, sample =>
        {
            (double q, double b, double c) = (sample.Item1, sample.Item2, sample.Item2 * sample.Item3);
            Assert.Equal(q, Measurement.RateOf((1 - Math.Pow(b, q)) / (Math.Pow(b, q) - Math.Pow(c, q)), 1, b, c).Value, 1e-6);
        });

    [Fact]
    public void Three_ranks_print_one_table_with_the_same_errors_and_draw_text()
    {
        const string Options = "--orders 1,2 --levels 2 --against finer";
        Study(Options);
        Outcome outcome = ResidentRanks.Run(3, Arguments(Options, "three")).Expect(0);
        Assert.Single(outcome.Output.Split('\n'), line => line.StartsWith("field", StringComparison.Ordinal));
        Assert.Equal(Column("l2"), Column("l2", "three"));

        // Above the panels there is nothing but the title.
        using SKBitmap picture = SKBitmap.Decode(Folder.File("three/convergence.png"));
        Assert.Contains(picture.Pixels[..(30 * picture.Width)], pixel => pixel.Red < 100);
    }

    [Fact]
    public void A_failed_run_is_recorded_and_fails_the_study()
    {
        var failure = Assert.Throws<RunFailedException>(() => Study("--dt 0.5,0.02 --set time.end=100"));
        Assert.StartsWith("1 of 2 runs failed", failure.Message);
        Assert.Equal(["failed", "finished"], Column("status"));
        Assert.Single(Numbers("l2"));
    }

    [Fact]
    public void Only_the_same_study_replaces_results_unasked()
    {
        Study("--orders 1,2 --levels 2");
        Study("--orders 1,2 --levels 2");
        Assert.Contains("--overwrite", Assert.Throws<InputException>(() => Study("--orders 1 --levels 2")).Message);
        Assert.Throws<InputException>(() => Study("--orders 1,2 --levels 2 --set time.end=0.1"));
        Assert.True(File.Exists(Folder.File("out/orders.png")));
        Study("--orders 1 --levels 2 --overwrite");
        Assert.False(File.Exists(Folder.File("out/orders.png")));
    }

    [Theory]
    [InlineData("--orders 1,16", "from 0 to 15, not '16'")]
    [InlineData("--orders 3-1", "a range that rises")]
    [InlineData("--orders 1,,2", "as in 1,2,4")]
    [InlineData("--levels 13", "limit")]
    [InlineData("--dt 0.1,nan", "positive numbers")]
    [InlineData("--dt 0.1,1e-13", "steps")]
    [InlineData("--dt 0.1 --levels 2", "not both")]
    [InlineData("--orders 2 --levels 1 --against finer", "nothing to be compared with")]
    [InlineData("--against exact --set transport.species.c={}", "there is none")]
    public void Bad_input_is_refused_before_anything_is_written(string options, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study(options)).Message);
        Assert.False(Directory.Exists(Folder.File("out")));
    }
}
