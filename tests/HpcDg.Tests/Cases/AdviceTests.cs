using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

/// <summary>Natural mistakes earn a word, and the same cases without them none.</summary>
public class AdviceTests : CaseFixture
{
    const string Ring = """
        mesh.grid = { x = [0, 1], cells = 10, periodic = ["x"] }
        time.end = 1
        transport = { velocity = [1], species.c.initial = "sin(2 * pi * x)" }
        """;

    const string Channel = """
        mesh.grid = { x = [0, 100], cells = 40 }
        time.end = 8
        water = { depth = 1, initial.eta = "0.02 * exp(-((x - 50) / 10)^2)" }
        """;

    const string Decay = """
        time = { end = 10, scheme = "backward-euler", dt = 0.01 }
        transport = { reactions = ["A -> B : 1", "B -> C : 1e5"], species = { A.initial = 1, B = {}, C = {} } }
        """;

    const string Coast = """
        mesh = { grid = { x = [-73, -72], y = [40, 41], cells = [3, 3] }, projection = { lon = -72.5, lat = 40.5 } }
        time.end = 60
        water = { depth = 10, boundary.left = { type = "elevation", value = 0 } }
        """;

    const string Step = "transport.species.c.initial=x < 0.5", Dam = "water.initial.eta=x < 50";

    [Theory]
    [InlineData(Ring, "Lower time.dt from 0.05 to 0.02", "time.dt=0.05")]
    [InlineData(Ring, "Lower time.cfl to 1", "time.cfl=1.5")]
    [InlineData(Ring, "c has grown", "time.dt=0.05", "transport.species.c={ source = 'sin(2 * pi * x)' }")]
    [InlineData(Channel, "eta has grown", "water.linear=true", "time.dt=0.4")]
    public void An_unstable_run_fails_while_it_is_still_finite(string text, string message, params string[] overrides) =>
        Assert.Contains(message, Assert.Throws<RunFailedException>(() => Solver.Run(text, overrides)).Message);

    [Theory]
    [InlineData(Ring, "check the signs of its source", "transport.species.c={ initial = 1, source = '20 * c' }")]
    [InlineData(Ring, "space.limiter = \"bounds\"", Step)]
    [InlineData(Channel, "space.limiter = \"shock\"", Dam)]
    [InlineData(Decay, "too long to follow the reactions: near t = 3", "time.dt=1")]
    [InlineData(Decay, "too long to follow the reactions", "time.dt=10")]
    public void A_run_that_may_mislead_ends_with_a_warning(string text, string warning, params string[] overrides) =>
        Assert.Contains(warning, Assert.Single(Solver.Run(text, overrides).Summary.Warnings));

    [Theory]
    [InlineData(Ring)]
    [InlineData(Ring, "time.dt=0.0209")]
    [InlineData(Ring, Step, "space.limiter=bounds")]
    [InlineData(Ring, "transport.species.c={ initial = 1e-12, source = 5 }")]
    [InlineData(Ring, "mesh.grid.periodic=[]", "time.end=2", "transport.species.c={ initial = 'exp(-50 * (x - 0.5)^2)', inflow = 0 }")]
    [InlineData(Channel)]
    [InlineData(Channel, Dam, "space.limiter=shock")]
    [InlineData(Channel, "water.depth=(80 - x) / 50", "time.end=30")]
    [InlineData(Decay)]
    public void A_sound_run_has_none(string text, params string[] overrides) => Assert.Empty(Solver.Run(text, overrides).Summary.Warnings);

    [Fact]
    public void The_thin_tip_of_a_flood_is_no_bore() => Assert.Empty(Examples.Run("ritter-dam-break").Summary.Warnings);

    [Theory]
    [InlineData("water.friction.manning=40", "Strickler")]
    [InlineData("water.coriolis=0.5", "more than at the poles")]
    [InlineData("mesh.projection.lat=-72.5", "lies from 40.00 to 41.00 degrees")]
    [InlineData("water.depth=-10", "Depth is positive down")]
    public void A_slip_of_units_or_signs_earns_a_note(string slip, string note) => Assert.Contains(note, Assert.Single(Solver.Run(Coast, slip).Record.Notes));

    [Theory]
    [InlineData("transport.temperature=25", "For degrees Celsius")]
    [InlineData("transport.species.N02.initial=1", "Did you mean 'NO2'?")]
    public void So_does_one_beside_a_mechanism(string slip, string note) => Assert.Contains(note, Assert.Single(
        Read("time.end = 1\ntransport.temperature = 298", $"transport.mechanism={Repository.File("cases/mechanisms/ozone.def")}", slip).Notes));

    [Theory]
    [InlineData("water.manning=0.025", "It belongs in [water.friction].")]
    [InlineData("mesh.end=1", "It belongs in [time]")]
    [InlineData("time.title=Bay", "above the first header")]
    [InlineData("water.friction=0.025", "{ linear, quadratic, manning }")]
    [InlineData("time.end=2 days", "takes no unit")]
    [InlineData("water.depth=soundings.csv", "under [data]")]
    public void A_refusal_says_what_to_write(string slip, string advice) => Assert.Contains(advice, Refusal(Basin, slip));
}
