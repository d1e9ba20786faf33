using HpcDg.Cases.Reading.Toml;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Chemistry;

public class BoxTests
{
    const string Decay = """
        time.end = 2
        output.every = 1
        transport.reactions = ["2 A -> B : 1.5"]
        transport.species = { A = { initial = 1 }, B = {} }
        """;

    [DataFact]
    public void Pollu_ends_at_its_published_values()
    {
        TomlEntries problem = new TomlReader(line => new("pollu.toml", line)).Read(File.ReadAllText(ReferenceData.File("pollu/pollu.toml")));
        TomlEntries[] Tables(string key) => [.. ((TomlNode[])problem[key].Value).Select(node => (TomlEntries)node.Value)];
        string Side(TomlNode names) => string.Join(" + ", ((TomlNode[])names.Value).Select(name => name.Value));
        string Reaction(TomlEntries entry) => $"'{Side(entry["reactants"])} -> {Side(entry["products"])} : {entry["k"].Value}'";

        Results run = Solver.Run(string.Join('\n', [
            "time.end = 60",
            $"transport.reactions = [{string.Join(", ", Tables("reactions").Select(Reaction))}]",
            .. Tables("species").Select(species => $"transport.species.{species["name"].Value}.initial = {species["initial"].Value}"),
        ]));
        Assert.Equal(20, run.Summary.Fields.Count);
        Assert.All(Tables("species"), species => Assert.Equal(1, run.Series($"box.{species["name"].Value}")[^1] / (double)species["reference"].Value, 1e-6));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-20)]
    [InlineData(1e20)]
    public void The_default_tolerance_suits_any_units(double unit)
    {
        Results run = Solver.Run(Decay, $"transport.species.A.initial={unit}", $"transport.reactions=['2 A -> B : 1.5 / {unit}']");
        Assert.StartsWith("time,box.A,box.B\n", run.Stations);
        Assert.Equal([1, 1.0 / 4, 1.0 / 7], run.Series("box.A"), (exact, value) => Math.Abs(value / unit - exact) < 1e-8);
        Assert.Equal(3.0 / 7, run.Budget("B").Sources / unit, 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(43200)]
    public void An_implicit_scheme_chooses_its_steps_beside_a_reaction_of_any_speed(double start)
    {
        Results run = Solver.Run(
            Decay, "time.scheme=tr-bdf2", $"time.start={start}", $"time.end={start + 2}", "transport.reactions=['A -> B : 1', 'B -> : 1e12']");
        Assert.Equal(Math.Exp(-2), run["A"].Mean, 1e-3);
        Assert.Equal(1e-12, run["B"].Mean / run["A"].Mean, 1e-15);
    }

    [Fact]
    public void A_grid_without_a_flow_reacts_as_a_box_does() =>
        Assert.InRange(Solver.Run(Decay, "mesh.grid={ x = [0, 1], cells = 2 }", "time.splitting=strang").Departure("A", 1.0 / 7), 0, 1e-6);

    [Fact]
    public void A_box_takes_the_scheme_that_it_is_given_and_the_values_of_its_surroundings()
    {
        string[] reaction = ["transport.reactions=['A -> B : x / h']", "box.x=1", "box.h=4"];
        Assert.Equal([1, 0.75, 0.5625], Solver.Run(Decay, [.. reaction, "time.scheme=euler", "time.dt=1"]).Series("box.A"));
        Assert.Equal(Math.Exp(-0.5), Solver.Run(Decay, reaction)["A"].Mean, 1e-8);
    }

    [Theory]
    [InlineData("space.order=1", "space cannot be given in a well-mixed box")]
    [InlineData("time.cfl=0.5", "time.cfl cannot")]
    [InlineData("transport.velocity=[1]", "transport.velocity cannot")]
    [InlineData("transport.species.A.inflow=1", "transport.species.A.inflow cannot")]
    [InlineData("output.stations.a=[0]", "output.stations cannot")]
    [InlineData("transport.species.A.source=-x", "'x', which needs a [mesh], or else a value: box.x")]
    [InlineData("transport.tolerance.relative=0", "transport.tolerance.relative must be from 1e-14 to 0.1")]
    [InlineData("transport.tolerance.absolute=-1", "transport.tolerance.absolute must be positive")]
    [InlineData("time.splitting=none transport.tolerance.relative=1e-3", "transport.tolerance has no effect")]
    [InlineData("time.splitting=strang time.scheme=lsrk4", "time.scheme has no effect")]
    public void What_a_box_cannot_use_is_refused_by_name(string overrides, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Decay, overrides.Split(' '))).Message);
}
