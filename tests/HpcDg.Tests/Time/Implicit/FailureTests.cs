using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time.Implicit;

public class FailureTests
{
    [Theory]
    [InlineData("singular", "time.steady=true")]
    [InlineData("singular", "time.steady=true", "transport.species.c.initial=0")]
    [InlineData("singular", "time.steady=true", "transport.species.c.source=x - 0.5", "solver.method=direct")]
    [InlineData("singular", "time.steady=true", "transport.species.c.boundary.left.flux=1", "space.order=0")]
    [InlineData("singular", "time.steady=true", "transport.velocity=['sin(pi * x)', 0]")]
    [InlineData("singular", "time.steady=true", "transport.species.d={}", "transport.reactions=['c -> d : 1', 'd -> c : 3']")]
    [InlineData("singular", "time.steady=true", "transport.species.d={}", "transport.reactions=['2 c -> d : 1', 'd -> 2 c : 3']")]
    [InlineData("solver.max_iterations", "time.dt=0.1", "solver.preconditioner=none", "solver.max_iterations=3")]
    [InlineData("solver.tolerance", "time.dt=0.1", "solver.tolerance=1e-19")]
    [InlineData("Newton iteration for c did not converge", "time.dt=0.1", "transport.species.c.source=99 * (1 + c^2)", "time.scheme=backward-euler")]
    public void A_solve_that_cannot_succeed_says_when_how_far_it_came_and_why(string cause, params string[] overrides)
    {
        string message = Assert.Throws<RunFailedException>(() => Solver.Run(Samples.Closed, overrides)).Message;
        Assert.Matches(@"^Run failed at t = 0 s: .*residual of \d", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Only_the_default_tolerance_yields_to_rounding()
    {
        const string Fine = """
            mesh.grid = { x = [0, 1], cells = 4000 }
            space.order = 4
            time.steady = true
            transport.diffusivity = 1
            transport.species.c = { source = 2, exact = "x * (1 - x)", boundary = { left.value = 0, right.value = 0 } }
            """;
        Results results = Solver.Run(Fine);
        Assert.InRange(results.Summary.Solver.Value.ResidualMax, 1e-10, 1e-7);
        Assert.InRange(results.Error("c"), 0, 1e-6);
        Assert.Contains("rounding alone", Assert.Throws<RunFailedException>(() => Solver.Run(Fine, "solver.tolerance=1e-10")).Message);
    }

    [Theory]
    [InlineData("the rates of c are not finite", "transport.species.c.source=sqrt(0.05 - t)")]
    [InlineData("the diffusivity of c is negative", "transport.diffusivity=0.05 - t")]
    public void A_formula_that_fails_on_the_way_is_named(string cause, string change) => Assert.Contains(
        cause, Assert.Throws<RunFailedException>(() => Solver.Run(Samples.Closed, "time.scheme=tr-bdf2", "time.dt=0.02", change)).Message);

    [Theory]
    [InlineData("time.theta has no effect", "time.theta=0.5")]
    [InlineData("time.theta must be from 0 to 1", "time.scheme=theta", "time.theta=1.5")]
    [InlineData("time.dt has no effect", "time.steady=true", "time.dt=1")]
    [InlineData("space.filter acts after each step", "time.steady=true", "space.filter=true")]
    [InlineData("solver.ell has no effect", "solver.ell=4")]
    [InlineData("solver.restart has no effect", "solver.method=qmr", "solver.restart=4")]
    [InlineData("solver.preconditioner has no effect", "solver.method=direct", "solver.preconditioner=ilu0")]
    [InlineData("solver.drop_tolerance has no effect", "solver.drop_tolerance=0.1")]
    [InlineData("solver.tolerance must be between 0 and 1", "solver.tolerance=0")]
    [InlineData("Did you mean 'block-ilu'?", "solver.preconditioner=block-lu")]
    [InlineData("\"cg\" needs a symmetric", "solver.method=cg", "time.scheme=tr-bdf2", "transport.velocity=[1, 0]")]
    public void Keys_that_make_no_sense_together_are_refused_by_name(string cause, params string[] overrides) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Solver.Run(Samples.Closed, overrides)).Message);

    [Theory]
    [InlineData("time.theta has no effect", "time.scheme=tr-bdf2")]
    [InlineData("solver.restart has no effect", "solver.method=cg")]
    [InlineData("[solver] has no effect", "time.theta=0")]
    public void A_key_of_the_file_that_an_override_makes_idle_is_noted(string note, string change)
    {
        string text = $"{Samples.Closed}\ntime.scheme = 'theta'\ntime.theta = 0.6\ntime.dt = 1e-5\nsolver.restart = 20";
        Assert.Contains(Solver.Run(text, change, "time.end=2e-5").Record.Notes, line => line.Contains(note));
    }
}
