using System.Text.RegularExpressions;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Text;

namespace HpcDg.Mechanisms;

/// <summary>One reading of an equation such as "&lt;R7&gt; A + 2 B + hv = 0.5 C - D : rate;".</summary>
internal sealed partial class EquationGrammar(KppScanner file, SpeciesSections species, Action<SourceLine, string> note)
{
    const int HighestOrder = 16;

    public Reaction Read(Dictionary<string, Reference> references)
    {
        SourceLine where = file.Where;
        string? label = file.Next == '<' ? file.Take(Label()) ?? throw new InputException(where, "the label has no closing '>'.") : null;
        OrderedDictionary<string, double> reactants = Side('='), products = Side(':');
        SourceLine rate = file.Where;
        Expr constant = new RateGrammar(file.Expression("the rate"), rate, references, note).Read();
        string text = $"{label} {Written(reactants)} = {Written(products)}".Trim();

        foreach ((string name, double coefficient) in reactants.ToArray())
        {
            if (coefficient > HighestOrder) throw new InputException(where, $"the reactant {name} has a coefficient above {HighestOrder}.");
            double order = reactants[name] = Math.Max(0, Math.Floor(coefficient));
            if (order == coefficient) continue;
            products[name] = products.GetValueOrDefault(name) + order - coefficient;
            note(where, "as in KPP, only the whole part of a reactant's coefficient is a power in the rate.");
        }
        return new(Terms(reactants), Terms(products), constant) { Text = text, Where = where };
    }

    OrderedDictionary<string, double> Side(char end)
    {
        OrderedDictionary<string, double> terms = [];
        for (bool first = true; !file.Take(end); first = false)
        {
            bool isNegative = file.Take('-');
            if (!isNegative && !file.Take('+') && !first) throw file.Expected($"'+' or '{end}'{(end == ':' ? " and the rate" : "")}");
            double coefficient = Coefficient() * (isNegative ? -1 : 1);
            SourceLine where = file.Where;
            string name = file.Name() ?? throw (first && coefficient == 1 && !file.AtSectionEnd
                ? new InputException(where, $"expected a species, but found {Excerpt.Of(file.Word() ?? $"{file.Next}")}.")
                : file.Expected("a species"));
            if (SpeciesSections.IsDummy(name)) continue;
            name = species.Find(name, where).Name;
            terms[name] = terms.GetValueOrDefault(name) + coefficient;
            if (!double.IsFinite(terms[name])) throw new InputException(where, $"the coefficient of {name} is too large.");
        }
        return terms;
    }

    /// <summary>"2E2" is two of E2 and "1E-2X" a hundredth of X. Only the declared species can tell what "2D2O" is.</summary>
    double Coefficient()
    {
        if (file.Peek(Number()) is not { Success: true } match) return 1;
        (Group exponent, string before, string after) = (match.Groups["exponent"], match.Groups["before"].Value, match.Groups["after"].Value);
        bool startsName = species.Knows(before) && !match.Groups["gap"].Success;
        if (exponent.Success && startsName && species.Knows(after))
            throw new InputException(file.Where, $"'{exponent}' may be an exponent or the start of '{before}'. Put a space after the coefficient.");
        string number = file.Consume(startsName ? match.Length - exponent.Length : match.Length);
        file.Take('*');
        return Numeral.Parse(number);
    }

    static (string, double)[] Terms(OrderedDictionary<string, double> side) => [.. side.Where(term => term.Value != 0).Select(term => (term.Key, term.Value))];

    static string Written(OrderedDictionary<string, double> side) =>
        string.Join(" + ", side.Select(term => term.Value == 1 ? term.Key : $"{term.Value} {term.Key}")).Replace("+ -", "- ");

    [GeneratedRegex(@"\G<[^<>\n=;]{0,100}>")]
    private static partial Regex Label();

    [GeneratedRegex(
        @"\G(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?=(?<before>\w*))(?:(?<exponent>[eEdD][+-]?(?>[0-9]+))(?=(?<gap>[\s*]+)?(?<after>[A-Za-z_]\w*)))?")]
    private static partial Regex Number();
}
