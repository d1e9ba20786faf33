using HpcDg.Messages;

namespace HpcDg.Formulas;

/// <summary>Turns the text of a formula into an <see cref="Expr"/>. docs/formulas.md describes the language.</summary>
internal static class FormulaParser
{
    public const int MostCharacters = 1_000_000;

    /// <summary>Brackets, function calls and exponents inside one another.</summary>
    public const int DeepestNesting = 200;

    /// <summary>Formulas that wait for one another, when resolving a name parses its definition.</summary>
    public const int LongestChain = 500;

    [ThreadStatic]
    static int chain;

    /// <summary>The functions and <c>pi</c>, which nothing else may be called.</summary>
    public static IReadOnlySet<string> ReservedNames { get; } = new HashSet<string>(FormulaFunction.ByName.Keys) { FormulaGrammar.Pi };

    /// <summary>Whether a formula would read the text as one name, reserved or not.</summary>
    public static bool IsName(string text) =>
        text.Length > 0 && FormulaGrammar.StartsName(text[0]) && text.All(FormulaGrammar.ContinuesName);

    /// <param name="resolve">Called once for each name that is not reserved, in order of appearance. It throws for an unknown one.</param>
    public static Expr Parse(string text, SourceLine where, Func<string, Expr> resolve)
    {
        if (text.Length > MostCharacters)
            throw new InputException(where, $"the formula is too long: the limit is {MostCharacters} characters. Split it up.");
        if (chain == LongestChain)
            throw new InputException(where, $"definitions are chained more than {LongestChain} deep, which is the limit. Merge some.");

        // A first reading only gathers the names. Resolving one may parse another formula, and must not do so from deep in this one.
        OrderedDictionary<string, Expr> names = [];
        new FormulaGrammar(text, where, name => names[name] = Expr.Variable(name)).Read();
        chain++;
        try
        {
            for (int i = 0; i < names.Count; i++) names.SetAt(i, resolve(names.GetAt(i).Key));
        }
        finally
        {
            chain--;
        }
        return new FormulaGrammar(text, where, name => names[name]).Read();
    }
}
