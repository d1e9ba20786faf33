using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Drying;

public class ShockTests
{
    static string[] Strip(string shape, int cells) => shape == "interval"
        ? [$"mesh.grid.cells=[{cells}]"]
        : [$"mesh.grid={{x=[-10, 10], y=[0, 0.2], cells=[{cells}, 1], shape='{shape}'}}", "output.stations={}"];

    [Theory]
    [InlineData("interval", "none")]
    [InlineData("triangle", "shock")]
    [InlineData("quad", "shock")]
    public void Ritters_dam_break_is_within_six_thousandths_of_the_depth(string shape, string limiter)
    {
        Results run = Examples.Run("ritter-dam-break", [.. Strip(shape, 200), $"space.limiter={limiter}"]);
        // The exact height has a mean square of (10 - 0.4 c t) / 20, with c t = 3.76 m.
        Assert.InRange(run.Error("eta") * Math.Sqrt((10 - 0.4 * 3.7585) / 20), 0, 0.006);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Theory]
    [InlineData("interval", "6")]
    [InlineData("triangle", "1")]
    [InlineData("quad", "3")]
    [InlineData("interval", "if(mod(x, 0.4) < 0.2, 2, 3)")]
    public void Stokers_bore_does_not_ring_and_leaves_a_uniform_tracer_alone(string shape, string order)
    {
        Results run = Examples.Run("stoker-dam-break", [.. Strip(shape, 100), $"space.order={order}", "transport.species.salt.initial=35"]);
        Assert.InRange(run["eta"].Min, 0.099, 0.1 + 1e-12);
        Assert.InRange(run["eta"].Max, 1 - 1e-12, 1.01);
        Assert.InRange(run["eta"].Error.L1, 0, 0.025);
        Assert.InRange(run.Departure("salt", 35), 0, 1e-11);
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void A_list_limits_both_the_bore_and_a_species()
    {
        Results run = Examples.Run(
            "stoker-dam-break", [.. Strip("interval", 100), "space.limiter=['shock', 'bounds']", "transport.species.dye.initial=if(x < -0.5, 1, 0)"]);
        Assert.InRange(run["eta"].Min, 0.099, 0.1 + 1e-12);
        Assert.InRange(run.Departure("dye", 0.5), 0, 0.5 + 1e-12);
        Assert.InRange(run.Imbalance, 0, 1e-13);
        Assert.Contains(
            "one limiter of species", Assert.Throws<InputException>(() => Examples.Run("stoker-dam-break", "space.limiter=['fct', 'bounds']")).Message);
    }

    [Fact]
    public void Without_the_limiter_it_rings() => Assert.InRange(Examples.Run("stoker-dam-break", "space.limiter=none")["eta"].Min, 0, 0.098);

    [Fact]
    public void A_bore_on_quads_that_are_not_parallelograms_loses_nothing()
    {
        using var mesh = new SkewedMesh(CellMix.Mixed, 8);
        Results run = Examples.Run(
            "circular-dam-break", mesh.Override, "space.order=3", "time.end=0.1", "output.stations={}", "water.depth=0.2 * sin(5 * x * y)",
            "water.initial.eta=if(x^2 + y^2 < 0.2, 2.5, 0.5)", "transport.species.dye.initial=x");
        Assert.InRange(run.Imbalance, 0, 1e-13);
    }

    [Theory]
    [InlineData("standing-wave", 1)]
    [InlineData("standing-wave", 4)]
    [InlineData("travelling-vortex", 3)]
    public void Smooth_flow_keeps_its_bits(string name, int order)
    {
        string[] brief = [$"space.order={order}", "time.scheme=ssprk3", "time.end=0.05"];
        Assert.Equal(Examples.Run(name, brief)["eta"], Examples.Run(name, [.. brief, "space.limiter=shock"])["eta"]);
    }

    [Theory]
    [InlineData("stoker-dam-break", "time.scheme=tr-bdf2", "time.scheme = \"tr-bdf2\" cannot go with space.limiter = \"shock\"")]
    [InlineData("rotating-tracer", "space.limiter=shock", "the case has no [water]")]
    public void What_it_cannot_do_is_refused_by_name(string name, string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Examples.Run(name, change)).Message);
}
