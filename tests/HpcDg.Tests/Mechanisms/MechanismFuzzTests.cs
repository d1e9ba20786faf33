using CsCheck;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Mechanisms;

public class MechanismFuzzTests : MechanismFixture
{
    static readonly string[] Names = ["NO", "NO2", "E2", "D2O", "O_3", "M"];

    static readonly string[] Gaps = ["", " ", "\t", "\r\n", " { a ; = # : \n } ", " // A = B : { 1;\n"];

    [Fact]
    public void A_mechanism_obeys_mass_action_however_it_is_written() => Gen.Int.Check(100, seed =>
    {
        (string text, double[] expected) = Generate(new(seed));
        Assert.Equal(expected, Tendencies(Load(text)).Values, (a, b) => Math.Abs(a - b) <= 1e-11 * (1 + expected.Max(Math.Abs)));
    });

    [Fact]
    public void A_damaged_mechanism_is_read_or_refused_with_its_place() => Gen.Int.Check(400, seed =>
    {
        const string Symbols = "#{}/;:=+-*<>()[],.^_&%eD0 9\né";
        var random = new Random(seed);
        string text = Generate(random).Text;
        for (int cuts = random.Next(1, 4); cuts > 0; cuts--)
        {
            int at = random.Next(text.Length);
            text = text.Remove(at, Math.Min(random.Next(3), text.Length - at)).Insert(at, random.GetString(Symbols, random.Next(3)));
        }
        if (Record.Exception(() => Load(text)) is { } failure)
            Assert.Matches(@"(m\.def:\d+|case\.toml:7): |m\.def: the mechanism has no #EQUATIONS", Assert.IsType<InputException>(failure).Message);
    });

    /// <summary>With the change of each variable species, worked out in KPP's units and then divided by CFACTOR. The last is fixed.</summary>
    static (string Text, double[] Change) Generate(Random random)
    {
        string AnyCase(string word) => string.Concat(word.Select(c => random.Next(2) == 0 ? char.ToLower(c) : c));
        string Join(params IEnumerable<string> symbols) => string.Concat(symbols.Select(symbol => symbol + Gaps[random.Next(Gaps.Length)]));
        string Numeral(double value) => random.GetItems([$"{value}", $"{value:0.0000e+0}".Replace('e', 'D'), $"{value:F3}_dp"], 1)[0];

        double factor = random.Next(1, 5);
        double[] values = [.. Names.Select(_ => random.Next(1, 9) / 4.0)], change = new double[Names.Length];
        string text = Join(AnyCase("#DEFVAR "), Join(Names[..^1].Select(name => Join(name, "=", "2", "O", "+", "IGNORE", ";"))), "#DEFFIX M;", "#EQUATIONS ");
        for (int count = random.Next(1, 8); count > 0; count--)
        {
            (double a, double b) = (random.Next(1, 99) / 8.0, random.Next(-40, 40) * 10);
            int[] reactants = [.. Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(Names.Length))];
            double rate = reactants.Aggregate(a * Math.Exp(-b / Kelvin), (product, k) => product * values[k] * factor) / factor;
            text += Join(random.Next(2) == 0 ? $"<R{count}>" : "", Join(reactants.Select(k => Join(AnyCase(Names[k]), "+"))), AnyCase("HV"), "=", "PROD");
            foreach (int k in reactants) change[k] -= rate;
            for (int products = random.Next(5); products > 0; products--)
            {
                (int k, double yield) = (random.Next(Names.Length), random.Next(-8, 17) / 8.0);
                text += Join(yield < 0 ? "-" : "+", $"{Math.Abs(yield)}", AnyCase(Names[k]));
                change[k] += yield * rate;
            }
            text += random.Next(2) == 0
                ? Join(":", AnyCase("ARR_AB"), "(", Numeral(a), ",", Numeral(b), ")", ";")
                : Join(":", Numeral(a), "*", AnyCase("EXP"), "(", "-", Numeral(b), "/", AnyCase("TEMP"), ")", ";");
        }
        text += Join("#INITVALUES ", Join(Names.Select((name, k) => Join(AnyCase(name), "=", Numeral(values[k]), ";"))), $"CFACTOR = {factor};");
        return (text, change[..^1]);
    }
}
