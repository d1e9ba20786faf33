using System.Text.RegularExpressions;
using HpcDg.Formulas;

namespace HpcDg.Cases.Reading;

/// <summary>
/// What a case supplies to the rates of a mechanism, found in any letter case as Fortran would find it. Besides plain names, a key
/// may be an element, "J(4)", or a function, "F(a, b)": it is a function if its formula uses one of the names in the brackets.
/// </summary>
internal sealed partial class RateDefinitions
{
    readonly FormulaReader formulas;
    readonly ILookup<string, Definition> byKey;

    /// <param name="species">These supply nothing: in KPP too, a bare O2 in a rate is a variable of inline code and not the species.</param>
    public RateDefinitions(FormulaReader formulas, IEnumerable<string> species)
    {
        this.formulas = formulas;
        IReadOnlyDictionary<string, Setting> declared = formulas.Names.Declared;
        List<Definition> all = [.. declared.Keys.Except(species).Select(name => new Definition(name, declared[name].With(name), []))];
        foreach ((Table table, string key) in formulas.Names.Bracketed) table.Require(key, setting => Add(key, setting));
        byKey = all.ToLookup(definition => definition.Key, StringComparer.OrdinalIgnoreCase);

        Formula Add(string key, Setting setting)
        {
            string written = string.Concat(key.Where(c => !char.IsWhiteSpace(c)));
            if (Heading().Match(written) is not { Success: true } heading) throw setting.Error("must be a name, or be like \"J(4)\" or \"F(a, b)\".");
            string[] parameters = heading.Groups["list"].Value.Split(',');
            Expr value = Expand(setting, parameters);
            bool isFunction = parameters.Where((_, index) => value.Variables.Contains(Parameter(index).Name!)).Any();
            all.Add(new(isFunction ? Signature(heading.Groups["name"].Value, parameters.Length) : written, setting, isFunction ? parameters : []));
            return Names.ToFormula(setting, value);
        }
    }

    public static bool IsBracketed(string key) => key.AsSpan().ContainsAny('(', '[');

    public Expr? Value(string key) => Find(key) is { } definition ? Read(definition) : null;

    /// <param name="argument">Asked only for those that the function uses.</param>
    public Expr? Call(string name, int arguments, Func<int, Expr> argument)
    {
        if (Find(Signature(name, arguments)) is not { } function) return null;
        Expr body = Read(function);
        return body.Substitute(Enumerable.Range(0, arguments)
            .Where(index => body.Variables.Contains(Parameter(index).Name!)).ToDictionary(index => Parameter(index).Name!, argument));
    }

    Definition? Find(string key) => (byKey[key].Where(definition => definition.Key == key).ToArray(), byKey[key].ToArray()) switch
    {
        ([var exact], _) => exact,
        (_, [var first, var second, ..]) => throw second.Setting.Error($"and {first.Setting.Key} are the same name to the mechanism. Rename one."),
        (_, var found) => found.FirstOrDefault(),
    };

    Expr Read(Definition definition) => formulas.Check(definition.Setting, Expand(definition.Setting, definition.Parameters), Scope.State).Value;

    Expr Expand(Setting setting, string[] parameters) =>
        formulas.Names.Expand(setting, name => parameters.IndexOf(name) is >= 0 and var index ? Parameter(index) : null);

    static Expr Parameter(int index) => Expr.Variable($"argument {index + 1}");

    static string Signature(string name, int arguments) => $"{name}/{arguments}";

    sealed record Definition(string Key, Setting Setting, string[] Parameters);

    [GeneratedRegex(@"^(?<name>[\w%]+)[(\[](?<list>.*)[)\]]$")]
    private static partial Regex Heading();
}
