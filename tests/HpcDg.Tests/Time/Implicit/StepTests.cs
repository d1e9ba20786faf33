using HpcDg.Cases;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using HpcDg.Time;

namespace HpcDg.Tests.Time.Implicit;

public class StepTests
{
    [Theory]
    [InlineData("Lsrk4", "time.end=0.01")]
    [InlineData("Lsrk4", "time.end=100", "transport.velocity=[1, 0]", "transport.diffusivity=1e-3")]
    [InlineData("Lsrk4", "time.end=100", "time.dt=1e-5")]
    [InlineData("TrBdf2", "time.end=100")]
    [InlineData("TrBdf2", "time.end=0.01", "solver.tolerance=1e-8")]
    [InlineData("TrBdf2", "time.dt=0.1", "transport.velocity=[9, 0]")]
    [InlineData("Imex", "time.end=100", "transport.velocity=[0.1, 0]")]
    public void The_default_scheme_suits_the_case(string scheme, params string[] overrides)
    {
        using var folder = new TemporaryFolder();
        Case settings = CaseReader.Read(folder.Write("case.toml", Samples.Closed), overrides);
        Assert.Equal(Enum.Parse<Scheme>(scheme), Runner.Check(settings, new SingleRank(), new RunRecord()).Scheme);
    }

    [Theory]
    [InlineData("backward-euler", 2e-3, 1000)]
    [InlineData("theta", 1e-4, 200)]
    [InlineData("tr-bdf2", 1e-4, 200)]
    [InlineData("imex", 1e-4, 200)]
    public void Without_a_step_a_scheme_follows_a_decay_closely_and_then_lengthens_its_steps(string scheme, double error, int steps)
    {
        Assert.InRange(Solver.Run(Samples.Closed, $"time.scheme={scheme}").Error("c"), 0, error);
        Results run = Solver.Run(Samples.Closed, $"time.scheme={scheme}", "time.end=100");
        Assert.InRange(run.Summary.Steps, 20, steps);
        Assert.InRange(run.Error("c"), 0, error);
    }

    [Fact]
    public void A_boundary_that_wakes_late_is_not_stepped_over()
    {
        string[] late = ["time.end=1", "transport.species.c={ boundary.left.value = 'exp(-((t - 0.8) / 0.05)^2)' }", "time.scheme=tr-bdf2"];
        Assert.Equal(1, Solver.Run(Samples.Closed, late)["c"].Mean / Solver.Run(Samples.Closed, [.. late, "time.dt=0.002"])["c"].Mean, 1e-2);
    }

    [Fact]
    public void Cfl_multiplies_the_explicit_step()
    {
        long Steps(params string[] overrides) => Solver.Run(Samples.Closed, overrides).Summary.Steps;
        Assert.Equal(Math.Ceiling(Steps("time.scheme=lsrk4", "time.cfl=1") / 100.0), Steps("time.scheme=tr-bdf2", "time.cfl=100"));
    }

    [Theory]
    [InlineData("time.scheme=tr-bdf2", "time.dt=0.01", "time.start=1000", "time.end=1001", "output.station_every=0.25")]
    [InlineData("time.scheme=imex", "time.cfl=0.9", "time.end=1", "transport.velocity=['1 + t / 20', 0]")]
    public void Factors_outlast_rounding_and_a_drifting_limit_so_that_steps_do_not_allocate(params string[] overrides)
    {
        Results run = Solver.Run(Samples.Closed, overrides);
        Assert.InRange(run.Summary.Steps, 30, 200);
        Assert.InRange(run.Record.AllocatingSteps, 1, 5);
    }
}
