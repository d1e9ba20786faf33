namespace HpcDg.Tests.Cases;

public class CaseRefusalTests : CaseFixture
{
    [Theory]
    [InlineData("friction =", "frction =", "28: unknown key 'frction' in [water]. Did you mean 'friction'?")]
    [InlineData("end =", "ned =", "21: unknown key 'ned' in [time]. Did you mean 'end'?")]
    [InlineData("[constants]", "[constnats]", "2: unknown key 'constnats' at the top level. Did you mean 'constants'?")]
    [InlineData("species.salt", "specis.salt", "44: unknown key 'specis' in [transport]. Did you mean 'species'?")]
    [InlineData("projection", "projecton", "10: unknown key 'projecton' in [mesh]")]
    [InlineData("type = \"discharge", "tpye = \"discharge", "37: unknown key 'tpye' in [water.boundary.river]")]
    [InlineData("end = \"2 * day\"", "", "19: [time] needs the key 'end'.")]
    [InlineData("\"ssprk3\"", "\"ssprk4\"", "22: unknown value 'ssprk4' for time.scheme. Did you mean 'ssprk2'?")]
    [InlineData("dt = 2.5", "dt = 2.5\ncfl = 1", "24: time.cfl cannot be given together with time.dt")]
    [InlineData("dt = 2.5", "dt = 2.5\ndt = 1", "24: 'dt' is already set at case.toml:23")]
    [InlineData("[checkpoint]", "[output]", "52: [output] is already defined at case.toml:49")]
    [InlineData("[checkpoint]", "[[checkpoint]]", "52: a case has no [[lists of tables]]")]
    [InlineData("dt = 2.5", "dt = 2 * hour", "23: 'dt = 2 * hour' is not valid TOML. Formulas and words go in quotes")]
    [InlineData("dt = 2.5", "dt = 2024-01-01", "23: time.dt must be a number")]
    [InlineData("meshes/", "meshes\\", "9: mesh.file must be a path")]
    [InlineData("hour = 3600", "hour = \"day / 24\"", "3: constants.day depends on itself: day -> hour -> day.")]
    [InlineData("hour = 3600", "hour = 3600\nk = \"x\"", "5: constants.k must be a number or a formula of constants, but depends on 'x'")]
    [InlineData("plume = ", "idle = \"huor\"\nplume = ", "6: unknown name 'huor' in definitions.idle. Did you mean 'hour'?")]
    [InlineData("plume = ", "salt = 1\nplume = ", "45: transport.species.salt has the same name as definitions.salt at case.toml:6")]
    [InlineData("-> 2 dye", "-> 2 die",
        "42: in the reaction '-> 2 die : plume', 'die' is not declared under [transport.species]. Did you mean 'dye'?")]
    [InlineData("0.02 + 0.001 * salt / h\"", "1\", linear = 1",
        "28: water.friction.linear cannot be given together with water.friction.manning")]
    [InlineData("value = 40", "", "36: [water.boundary.river] needs the key 'value'.")]
    [InlineData("tides = \"tides.csv\"", "", "32: [water.boundary.open1] needs the key 'value' or 'tides'.")]
    public void A_mistake_is_reported_at_its_line(string right, string wrong, string message) =>
        Assert.StartsWith($"case.toml:{message}", Refusal(Estuary.Replace(right, wrong)));

    [Theory]
    [InlineData(Basin, "time.end=0", "must be after the start")]
    [InlineData(Basin, "time.end=nan", "must be finite")]
    [InlineData(Basin, "time.end=1/0", "Infinity")]
    [InlineData(Basin, "time.end=true", "must be a number or a formula, not true")]
    [InlineData(Basin, "time.dt=0", "must be positive")]
    [InlineData(Basin, "time.dt=1e-20", "lost in rounding")]
    [InlineData(Basin, "time.cfl=-1", "must be positive")]
    [InlineData(Basin, "time=3", "must be a table")]
    [InlineData(Basin, "output.every=1e-6", "past the limit of 1000000")]
    [InlineData(Basin, "output.stations.\"\"=[0,0]", "needs a name")]
    [InlineData(Basin, "output.stations.a=[0]", "must be two numbers")]
    [InlineData(Basin, "space.order=16", "whole number from 0 to 15")]
    [InlineData(Basin, "space.order=1.5", "whole number from 0 to 15")]
    [InlineData(Basin, "space.order=depth", "may depend only on x, y, z, lon and lat")]
    [InlineData(Basin, "space.filter.cutoff=1", "from 0 to below 1")]
    [InlineData(Basin, "mesh.grid.x=[1,1]", "from below to")]
    [InlineData(Basin, "mesh.grid.cells=[0,1]", "whole number from 1")]
    [InlineData(Basin, "mesh.grid.cells=[1,1,1]", "two whole numbers")]
    [InlineData(Basin, "mesh.grid.periodic=[x]", "A shell removes quotes")]
    [InlineData(Basin, "mesh.periodic=[['left','right']]", "cannot be given with a grid")]
    [InlineData(Basin, "constants.h=1", "has a meaning of its own")]
    [InlineData(Basin, "constants.exp=1", "has a meaning of its own")]
    [InlineData(Basin, "constants.a-b=1", "cannot be used in formulas")]
    [InlineData(Basin, "water.gravity=0", "must be positive")]
    [InlineData(Basin, "water.depth=depth+1", "a grid has none")]
    [InlineData(Basin, "water.depth=1+t", "depends on 't', but may depend only on place")]
    [InlineData(Basin, "water.coriolis=lat", "needs mesh.projection")]
    [InlineData(Basin, "water.initial.u=eta", "may depend only on place and t")]
    [InlineData(Basin, "water.friction.linear=-1", "zero or positive")]
    [InlineData(Basin, "water.boundary.left={type='wall',value=1}", "cannot be given with type = \"wall\"")]
    [InlineData(Basin, "water.boundary.left.value=1", "needs the key 'type'")]
    [InlineData(Basin, "water.boundary.left.type=exact", "needs all of eta, u and v")]
    [InlineData(Estuary, "water.boundary.river.value=plume", "may depend only on t")]
    [InlineData(Estuary, "water.boundary.river.tides=tides.csv", "cannot be given with type = \"discharge\"")]
    [InlineData(Estuary, "transport.velocity=[0,0]", "cannot be given with [water]")]
    [InlineData(Estuary, "transport.species.water={}", "Rename the species")]
    [InlineData(Estuary, "output.stations.bar=[0,4.5e6]", "a latitude")]
    [InlineData(Stream, "space.flux=hllc", "cannot be given without [water]")]
    [InlineData(Stream, "transport.species.A.source=h", "needs [water]")]
    [InlineData(Stream, "transport.species.A.initial=depth", "needs [water] or a mesh file")]
    [InlineData(Stream, "transport.species.A.initial=B", "may depend only on place and t")]
    [InlineData(Stream, "transport.reactions=['A -> B']", "rate constant is missing")]
    [InlineData(Stream, "transport.reactions=['A <-> B : 1']", "reversible")]
    [InlineData(Stream, "transport.reactions=['A = B : 1']", "one '->'")]
    [InlineData(Stream, "transport.reactions=['A + -> B : 1']", "lacks a species")]
    [InlineData(Stream, "transport.reactions=['0 A -> B : 1']", "must be positive")]
    [InlineData(Stream, "transport.reactions=['A B -> : 1']", "is not a species")]
    [InlineData(Stream, "transport.reactions=['-> : 1']", "no species")]
    public void A_bad_value_is_refused_with_its_cause(string text, string assignment, string cause)
    {
        string message = Refusal(text, assignment);
        Assert.StartsWith($"--set {assignment.Split('=')[0]}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("", "case.toml: there is nothing to compute")]
    [InlineData("time.end = 1\n[water]", "case.toml:2: water cannot be given in a well-mixed box. Add a [mesh].")]
    [InlineData("mesh.grid = { x = [0, 1], cells = [4, 4] }\n[water]",
        "case.toml:1: [mesh.grid] needs the key 'y'. Without it a grid is a row of intervals")]
    [InlineData("mesh.file = 'a'\ntime.end = 1\n[transport.species.A]",
        "case.toml:3: [transport] needs the key 'velocity', 'streamfunction' or 'diffusivity'")]
    public void An_incomplete_case_is_refused(string text, string message) => Assert.StartsWith(message, Refusal(text));

    [Fact]
    public void Nesting_and_counts_have_limits()
    {
        static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));

        Assert.StartsWith("case.toml:7: brackets are nested past the limit of 16", Refusal($"{Basin}a = {new string('[', 500_000)}"));
        Assert.Contains("limit of 16", Refusal($"a = {string.Concat(Enumerable.Repeat("{a=", 100_000))}"));
        Assert.Contains("limit of 16", Refusal($"{string.Concat(Enumerable.Repeat("a.", 100_000))}a = 1"));
        Assert.Contains("limit of 256", Refusal(Basin + Lines(257, i => $"[transport.species.s{i}]")));
        Assert.Contains("limit of 10000", Refusal($"{Basin}[output.stations]\n{Lines(10_001, i => $"s{i} = [0, 0]")}"));
        Assert.Contains("limit", Refusal($"{Basin}[constants]\n{Lines(20_000, i => $"c{i} = 'c{i + 1}'")}\nc20000 = 1"));
    }
}
