using HpcDg.Cases;
using HpcDg.Formulas;
using HpcDg.Physics;
using HpcDg.Tests.Cases;

namespace HpcDg.Tests.Mechanisms;

/// <summary>A case around the mechanism in m.def.</summary>
public abstract class MechanismFixture : CaseFixture
{
    protected const double Kelvin = 280;

    protected const string Host = """
        [mesh]
        grid = { x = [0, 1], cells = [1] }
        [time]
        end = 1
        [transport]
        velocity = [0]
        mechanism = "m.def"
        temperature = 280

        """;

    /// <summary>What follows it starts on line 4.</summary>
    protected const string Abc = "#DEFVAR A = IGNORE; B = IGNORE; C = IGNORE;\n#DEFFIX M = IGNORE;\n#EQUATIONS\n";

    private protected Case Load(string mechanism, string more = "", params string[] overrides)
    {
        Folder.Write("m.def", mechanism);
        return Read(Host + more, overrides);
    }

    protected string Fault(string mechanism, string more = "")
    {
        Folder.Write("m.def", mechanism);
        return Refusal(Host + more);
    }

    /// <summary>The constant of a first-order reaction with this rate.</summary>
    private protected Expr Constant(string rate, string more = "") => Load($"{Abc}A = B : {rate};", more).Transport.Reactions[0].Value.Constant;

    /// <summary>How fast each species changes at its initial values, where x and t are 2.</summary>
    private protected static Dictionary<string, double> Tendencies(Case settings)
    {
        Dictionary<string, double> state = settings.Transport.Species.ToDictionary(species => species.Name, species => species.Initial.Value.Evaluate(_ => 2));
        Dictionary<string, double> change = state.Keys.ToDictionary(name => name, _ => 0.0);
        foreach (Reaction reaction in settings.Transport.Reactions.Select(located => located.Value))
        {
            double constant = reaction.Constant.Evaluate(name => state.GetValueOrDefault(name, 2));
            double rate = reaction.Reactants.Aggregate(constant, (product, term) => product * Math.Pow(state[term.Species], term.Coefficient));
            foreach ((string name, double coefficient) in reaction.Reactants) change[name] -= coefficient * rate;
            foreach ((string name, double coefficient) in reaction.Products) change[name] += coefficient * rate;
        }
        return change;
    }
}
