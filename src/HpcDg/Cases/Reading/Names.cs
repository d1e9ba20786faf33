using System.Text.RegularExpressions;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>
/// The names that a case declares: constants, definitions, species and data. It reads numbers, since any may be a formula of constants.
/// </summary>
internal sealed partial class Names
{
    readonly Dictionary<string, Setting> declared = [];
    readonly Dictionary<string, Expr> resolved = Scope.BuiltIn.ToDictionary(name => name, Expr.Variable);
    readonly List<string> resolving = [];

    /// <param name="implied">Definitions that other keys make, such as the temperature.</param>
    public Names(Table constants, Table definitions, Table species, Table data, IEnumerable<(string Name, Setting Meaning)> implied)
    {
        Bracketed = [.. new[] { constants, definitions }.SelectMany(table => table.Keys.Where(RateDefinitions.IsBracketed).Select(key => (table, key)))];
        foreach ((string name, Setting meaning) in implied) declared[name] = meaning;
        foreach (Table table in new[] { constants, definitions, species, data })
            foreach (string name in table.Keys.Where(key => !Bracketed.Contains((table, key)))) Declare(name, table[name]!);
        // Most cases have no velocity along z, and w is too handy a name to keep from them.
        if (!Declares("w")) resolved["w"] = Expr.Variable("w");
        foreach (string name in species.Keys.Concat(data.Keys)) resolved[name] = Expr.Variable(name);
        foreach (string name in constants.Keys.Concat(definitions.Keys).Where(Declares)) Resolve(name, declared[name]);
        foreach (string name in constants.Keys.Where(Declares)) constants.Require(name, Number);
        foreach (string name in definitions.Keys.Where(Declares)) definitions.Require(name, setting => ToFormula(setting, resolved[name]));
    }

    /// <summary>Keys such as "J(4)", which only the rates of a mechanism can use.</summary>
    public HashSet<(Table Table, string Key)> Bracketed { get; }

    public IReadOnlyDictionary<string, Setting> Declared => declared;

    public bool Declares(string name) => declared.ContainsKey(name);

    /// <summary>A number or formula, with constants and definitions put in.</summary>
    public Expr Expand(Setting setting) => Expand(setting, _ => null);

    /// <param name="local">Names that hide the case's.</param>
    public Expr Expand(Setting setting, Func<string, Expr?> local) => setting.Value switch
    {
        long whole => whole,
        double number => number,
        string when TimeReader.IsDate(setting) => throw setting.Error("must be a number or a formula, not a date."),
        string text when FileName().IsMatch(text) => throw setting.Error(
            $"takes a number or a formula, not a file. Give the file a name under [data], such as gauge = {{ series = \"{text}\" }}, and use that name."),
        string text when WithUnit().Match(text) is { Success: true } match && !Declares(match.Groups["unit"].Value) => throw setting.Error(
            $"takes no unit, as in {Excerpt.Of(text)}. Work it out in those of the case, which with [water] are m and s: two days are \"2 * 86400\"."),
        string text => FormulaParser.Parse(text, setting.Where, name => local(name) ?? Resolve(name, setting)),
        _ => throw setting.Expected("a number or a formula"),
    };

    public double Number(Setting setting)
    {
        Expr value = ToFormula(setting, Expand(setting)).Value;
        return value.Constant
            ?? throw setting.Error($"must be a number or a formula of constants, but depends on '{value.Variables.Min()}'.");
    }

    public double Number(Setting setting, string expected, Func<double, bool> allowed) =>
        Number(setting) is var value && allowed(value) ? value : throw setting.Error($"must be {expected}, not {value}.");

    public double Positive(Setting setting) => Number(setting, "positive", value => value > 0);

    /// <summary>A quotient such as 0.3 / 0.1 may miss a whole number by rounding.</summary>
    public int Whole(Setting setting, int least, int most) => (int)Math.Round(Number(
        setting, $"a whole number from {least} to {most}",
        value => Math.Round(value) is var whole && whole >= least && whole <= most && Math.Abs(value - whole) <= 1e-14 * whole));

    public static Formula ToFormula(Setting setting, Expr value) => new(value, setting.Key, setting.Where)
    {
        Text = value.Constant switch
        {
            null => Numeral().Replace(WhiteSpace().Replace(setting.Text(), ""), numeral => $"{double.Parse(numeral.Value)}"),
            double number when double.IsFinite(number) => CaseIdentity.Describe(number),
            double number => throw setting.Error($"must be finite, but comes to {number}."),
        },
    };

    void Declare(string name, Setting setting)
    {
        if (!FormulaParser.IsName(name))
            throw setting.Error("cannot be used in formulas. Choose a name of letters, digits and '_' that starts with a letter.");
        if (FormulaParser.ReservedNames.Contains(name) || Scope.BuiltIn.Contains(name))
            throw setting.Error($"needs another name: '{name}' has a meaning of its own in formulas.");
        if (!declared.TryAdd(name, setting))
            throw setting.Error($"has the same name as {declared[name].Key} at {declared[name].Where}. Rename one of the two.");
    }

    Expr Resolve(string name, Setting user)
    {
        if (resolved.TryGetValue(name, out Expr? known)) return known;
        if (!declared.TryGetValue(name, out Setting? setting))
        {
            string suggestion = name == "e" ? "Write e^x as exp(x)." : Spelling.Suggest(name, declared.Keys.Concat(Scope.BuiltIn).Append("pi"));
            throw new InputException(user.Where, $"unknown name {Excerpt.Of(name)} in {user.Key}. {suggestion}");
        }
        if (resolving.IndexOf(name) is >= 0 and var start)
            throw setting.Error($"depends on itself: {string.Join(" -> ", resolving[start..])} -> {name}.");

        resolving.Add(name);
        Expr value = ToFormula(setting, Expand(setting)).Value;
        resolving.Remove(name);
        return resolved[name] = value;
    }

    [GeneratedRegex(@"^[\w ./-]+\.(csv|tsv|txt|dat|asc|xyz|xlsx?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();

    [GeneratedRegex(@"^[0-9.]+(?: ?(?<unit>s|sec|min|hrs?|hours?|d|days?|[ck]?m|m3?/s)| (?<unit>h))\z")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"\s+")]
    private static partial Regex WhiteSpace();

    [GeneratedRegex(@"(?<![\w.])([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Numeral();
}
