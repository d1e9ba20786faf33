using HpcDg.Cases;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Mechanisms;

public class MechanismCaseTests : MechanismFixture
{
    const string Scaled = Abc + "A + B + M = C : 2; #INITVALUES CFACTOR = 10; A = 1; B = 3; M = 5;";

    [Fact]
    public void Species_are_in_the_units_of_their_initial_values()
    {
        Assert.Equal(2 * 10 * 30 * 50 / 10, Tendencies(Load(Scaled))["C"]);
        Assert.Equal(30 + 0.4, Tendencies(Load(Scaled + "#EQUATIONS A = A : 1; PROD = A : 4 + 10 * C(ind_b);"))["A"] + 3000, 1e-10);
    }

    [Fact]
    public void A_case_overrides_species_and_adds_its_own_with_their_reactions()
    {
        Case read = Load(Scaled, """
            reactions = ["B + M -> dye + M : temperature / 280"]
            species.dye = {}
            species.a.initial = 2
            species.M.initial = "x * t"
            """);
        Assert.Equal(new() { ["A"] = -4800, ["B"] = -4812, ["C"] = 4800, ["dye"] = 12 }, Tendencies(read));
    }

    [Theory]
    [InlineData("species.M.source = 1", "case.toml:9: transport.species.M.source cannot be given for a fixed species")]
    [InlineData("species.M.initial = 'A'", "case.toml:9: transport.species.M.initial depends on 'A'")]
    [InlineData("species = { a = {}, A = {} }", "case.toml:9: transport.species.A is the same species of the mechanism as transport.species.a.")]
    [InlineData("[constants]\nTEMP = 300", "case.toml:10: constants.TEMP differs from transport.temperature")]
    [InlineData("[constants]\nCFACTOR = 3", "case.toml:10: constants.CFACTOR has the same name as transport.mechanism")]
    public void What_contradicts_the_mechanism_is_refused(string more, string message) => Assert.StartsWith(message, Fault(Scaled, more));

    [Fact]
    public void A_temperature_is_needed_only_where_a_rate_uses_it()
    {
        string without = Host.Replace("temperature = 280", "");
        Folder.Write("m.def", Scaled);
        Assert.Single(Read(without).Transport.Reactions);
        Folder.Write("m.def", Abc + "A = B : ARR_ab(1., 2.);");
        Assert.Equal("case.toml:7: transport.mechanism needs transport.temperature, in kelvin, for TEMP (m.def:4).", Refusal(without));
        Assert.Contains("may depend only on place and t", Refusal(Host, "transport.temperature=A"));
    }

    [Fact]
    public void Species_named_like_the_words_of_formulas_react_and_keep_their_names()
    {
        Folder.Write("m.def", "#DEFVAR x; t; exp; x_; #DEFFIX pi; #EQUATIONS x + pi = t + 2 exp : TIME; #INITVALUES pi = 2;");
        string[] overrides = ["transport.species.x.initial=1", "transport.species.x_.source=x__", "time.dt=1e-3", "output.stations.p=[0.5]"];
        Results run = Solver.Run(Folder.Write("case.toml", Host), new(Folder.File("out"), null, false), overrides);
        Assert.Equal(1 / Math.E, run.Series("p.x")[^1], 1e-3);
        Assert.Equal(2 - 2 / Math.E, run["exp"].Mean, 1e-3);
        Assert.Equal(0.7468, run["x_"].Mean, 1e-3);
    }

    [Fact]
    public void A_restart_compares_the_content_of_the_mechanism()
    {
        IReadOnlyDictionary<string, string> identity = Load(Scaled).Identity;
        Folder.Write("moved/other.kpp", Scaled.Replace("A + B + M = C : 2;", "{ the same }\n<R1> a+b+m = c : 2.0D0 ;"));
        Assert.Equal(identity, Read(Host, "transport.mechanism=moved/other.kpp").Identity);
        (string, string)[] changes = [(": 2", ": 2.5"), ("= C :", "= 2C :"), ("M = 5", "M = 6"), ("B = 3", "B = 4"), ("= 10", "= 11")];
        Assert.All(changes, change => Assert.NotEqual(identity, Load(Scaled.Replace(change.Item1, change.Item2)).Identity));
        Assert.NotEqual(identity, Load(Scaled, "species.M.initial = 6").Identity);
        Assert.NotEqual(Load(Scaled, "[constants]\n'J(4)' = 1").Identity, Load(Scaled, "[constants]\n'J(4)' = 2").Identity);
    }
}
