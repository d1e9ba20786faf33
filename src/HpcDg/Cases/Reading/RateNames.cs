using System.Text.RegularExpressions;
using HpcDg.Formulas;
using HpcDg.Mechanisms;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>Gives a meaning to each name and call in a mechanism's rates: the case's own if it has one, and else KPP's.</summary>
/// <param name="concentration">Of a species by its name, in the units of the rates; null if there is none.</param>
internal sealed partial class RateNames(Mechanism mechanism, RateDefinitions definitions, Func<string, Expr?> concentration)
{
    readonly ILookup<string, Reference> byName = mechanism.References.Values.ToLookup(use => use.Name, StringComparer.OrdinalIgnoreCase);
    readonly Dictionary<string, Expr> meanings = [];
    readonly OrderedDictionary<string, SourceLine> missing = new(StringComparer.OrdinalIgnoreCase);
    readonly List<Expr> constants = [];
    SourceLine? needsTemperature;

    /// <summary>The rate constant of each reaction. All that the case fails to supply is named in one message.</summary>
    public List<Expr> Constants(Setting key)
    {
        foreach (Reaction reaction in mechanism.Reactions) constants.Add(Bind(reaction.Constant, reaction.Where));
        string temperature = $"transport.temperature, in kelvin, for TEMP ({needsTemperature})";
        if (missing.Count > 0)
        {
            throw key.Error(
                "has rates that need inline code, which is never run. "
                + $"Give {(needsTemperature is null ? "" : $"{temperature}, and ")}these in [definitions] or [constants]:"
                + string.Concat(missing.Select(entry => $"\n    {entry.Key} ({entry.Value})")));
        }
        if (needsTemperature is not null) throw key.Error($"needs {temperature}.");
        foreach ((Reaction reaction, Expr constant) in mechanism.Reactions.Zip(constants))
        {
            if (constant.Constant is { } value && !double.IsFinite(value))
                throw new InputException(reaction.Where, $"the rate constant of {Excerpt.Of(reaction.Text)} comes to {value}.");
        }
        return constants;
    }

    Expr Bind(Expr written, SourceLine where) => written.Substitute(written.Variables.ToDictionary(text => text, text =>
        meanings.GetValueOrDefault(text) ?? (meanings[text] = Meaning(mechanism.References.GetValueOrDefault(text) ?? new(text, text, null, where)))));

    Expr Meaning(Reference use) => (use.Arguments is { } arguments ? Call(use, arguments) : Plain(use)) ?? Lack(use);

    Expr? Plain(Reference use)
    {
        switch (use.Name.ToUpper())
        {
            case "TIME": return Symbols.Time;
            case RateLaws.Factor: return mechanism.Factor;
            case CaseMechanism.Sun: return definitions.Value(CaseMechanism.Sun);
            case RateLaws.Temperature:
                if (definitions.Value(RateLaws.Temperature) is { } given) return given;
                needsTemperature ??= use.Where;
                return Expr.Variable(use.Name);
        }
        if (definitions.Value(Underscored(use.Text)) is { } defined) return defined;
        return use.Name.ToUpper() switch { "PI" => Math.PI, "ASSOC" => 1, "DISSOC" => 2, _ => default(Expr) };
    }

    Expr? Call(Reference use, Expr[] arguments)
    {
        if (SpeciesElement().Match(use.Text) is { Success: true } element && concentration(element.Groups["name"].Value) is { } value) return value;
        if ((definitions.Value(use.Text) ?? definitions.Value(Underscored(use.Text))) is { } single) return single;
        if (definitions.Call(use.Name, arguments.Length, index => Bind(arguments[index], use.Where)) is { } called) return called;
        if (!mechanism.InlineFunctions.Contains(use.Name) && RateLaws.Call(use.Name, arguments) is { } law) return Bind(law, use.Where);
        if (EarlierConstant().Match(use.Text) is { Success: true } earlier && int.Parse(earlier.Groups["number"].Value) is var n && n <= constants.Count)
            return constants[n - 1];
        // A bare name can stand for a function only if all calls of it are the same.
        return byName[use.Name].All(other => other.Text.Equals(use.Text, StringComparison.OrdinalIgnoreCase)) ? definitions.Value(use.Name) : null;
    }

    /// <summary>Notes the key that would supply it: J(4) as it stands, but F(1.2, 300.) as a function.</summary>
    Expr Lack(Reference use)
    {
        string wanted = use.Arguments is null ? Underscored(use.Text) : $"\"{use.Text}\"";
        // Formulas have their own x, t and h, but not their capitals.
        if (Scope.BuiltIn.Contains(wanted) || FormulaParser.ReservedNames.Contains(wanted)) wanted = wanted.ToUpper();
        if (use.Arguments is { } arguments && !Element().IsMatch(use.Text))
        {
            wanted = $"\"{use.Name}({string.Join(", ", arguments.Select((_, index) => $"a{index + 1}"))})\"";
            foreach (Expr argument in arguments) Bind(argument, use.Where);
        }
        if (use.Arguments is not null && RateLaws.Arities(use.Name).ToArray() is [_, ..] arities)
        {
            wanted += mechanism.InlineFunctions.Contains(use.Name)
                ? ", since inline code replaces KPP's own"
                : $", since KPP's own takes {string.Join(" or ", arities)} arguments";
        }
        missing.TryAdd(wanted, use.Where);
        return Expr.Variable(use.Text);
    }

    /// <summary>J_4 for J(4), and the like.</summary>
    static string Underscored(string text) => Punctuation().Replace(text.TrimEnd(')', ']'), "_");

    [GeneratedRegex(@"[(\[,%]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"^(?:(?:C|VAR)[(\[](?:ind|i)_|FIX[(\[]indf_)(?<name>\w+)[)\]]$", RegexOptions.IgnoreCase)]
    private static partial Regex SpeciesElement();

    [GeneratedRegex(@"^RCONST\((?<number>[1-9][0-9]{0,5})\)$", RegexOptions.IgnoreCase)]
    private static partial Regex EarlierConstant();

    [GeneratedRegex(@"^\w+[(\[][\w,]*[)\]]$")]
    private static partial Regex Element();
}
