using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>A reaction, with its constant as the user wrote it. As text it is the same however it was spaced.</summary>
internal sealed record WrittenReaction(Reaction Reaction, Formula Constant)
{
    public override string ToString() => $"{Side(Reaction.Reactants)} -> {Side(Reaction.Products)} : {Constant.Text}";

    static string Side(IEnumerable<(string Species, double Coefficient)> terms) =>
        string.Join(" + ", terms.Select(term => term.Coefficient == 1 ? term.Species : $"{term.Coefficient} {term.Species}"));
}

/// <summary>Reads "2 A + B -> C + 0.5 D : k".</summary>
internal static partial class ReactionParser
{
    public static WrittenReaction Parse(Setting setting, IReadOnlyList<string> species, FormulaReader formulas)
    {
        string text = setting.Text();
        InputException Error(string cause) => new(setting.Where, $"in the reaction {Excerpt.Of(text)}, {cause}");

        if (text.Split(':', 2) is not [var equation, var rate] || string.IsNullOrWhiteSpace(rate))
            throw Error("the rate constant is missing. Write it after a colon: \"A -> B : 0.1\".");
        if (equation.Contains('<')) throw Error("the arrow must be '->'. Write a reversible reaction as two.");
        if (equation.Split("->") is not [var left, var right]) throw Error("there must be one '->' before the colon.");
        var (reactants, products) = (Side(left), Side(right));
        if (reactants.Length + products.Length == 0) throw Error("there is no species.");
        Formula constant = formulas.Read(setting.With(rate.Trim()), Scope.State);
        return new(new(reactants, products, constant.Value) { Text = equation.Trim(), Where = setting.Where }, constant);

        (string, double)[] Side(string side)
        {
            OrderedDictionary<string, double> terms = [];
            foreach (string term in string.IsNullOrWhiteSpace(side) ? [] : side.Split('+', StringSplitOptions.TrimEntries))
            {
                if (term.Length == 0) throw Error("a '+' lacks a species on one side.");
                if (Term().Match(term) is not { Success: true } match)
                    throw Error($"{Excerpt.Of(term)} is not a species, or a positive number and a species.");
                string name = match.Groups["species"].Value;
                if (!species.Contains(name))
                    throw Error($"{Excerpt.Of(name)} is not declared under [transport.species]. {Spelling.Suggest(name, species)}");
                double coefficient = match.Groups["number"] is { Success: true } number ? double.Parse(number.Value) : 1;
                terms[name] = terms.GetValueOrDefault(name) + coefficient;
                if (coefficient == 0 || !double.IsFinite(terms[name]))
                    throw Error($"the coefficient of {name} must be positive and finite.");
            }
            return [.. terms.Select(term => (term.Key, term.Value))];
        }
    }

    // "2E2" is two of E2: an exponent counts only where it could not be the start of a name.
    [GeneratedRegex(
        @"^(?:(?<number>(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?:-[0-9]+|[0-9]+(?=[\s*])))?)(?>\s*\*?\s*))?(?<species>[\p{L}_]\w*)$")]
    private static partial Regex Term();
}
