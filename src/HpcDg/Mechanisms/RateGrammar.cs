using System.Text.RegularExpressions;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Mechanisms;

/// <summary>
/// One reading of an arithmetic expression of Fortran, C or Matlab that has no spaces. Each name and each call becomes a variable,
/// and is entered in <paramref name="references"/>: what it means is known only with the case.
/// </summary>
internal sealed partial class RateGrammar(string text, SourceLine where, Dictionary<string, Reference> references, Action<SourceLine, string> note)
{
    public const string Truncation = "as in Fortran and C, arithmetic on whole numbers drops the fraction here: 1/2 is 0, and 1./2 is 0.5.";

    const int MostCharacters = 100_000, DeepestNesting = 50;

    int offset, nesting;

    public Expr Read()
    {
        if (text.Length > MostCharacters) throw Error($"is longer than the limit of {MostCharacters} characters");
        Expr value = Sum().Value;
        if (offset < text.Length) throw Unexpected("an operator or ';'");
        return value.Constant is { } number && !double.IsFinite(number) ? throw Error($"comes to {number}") : value;
    }

    Expr Argument()
    {
        Take(KindKeyword());
        Expr left = Sum().Value;
        return Take(Comparison())?.ToUpper() switch
        {
            null => left,
            "<" or ".LT." => Expr.Less(left, Sum().Value),
            "<=" or ".LE." => Expr.LessOrEqual(left, Sum().Value),
            ">" or ".GT." => Expr.Greater(left, Sum().Value),
            _ => Expr.GreaterOrEqual(left, Sum().Value),
        };
    }

    Operand Sum()
    {
        Operand sum = Product();
        while (Take(Additive()) is { } sign) sum = Apply(sign == "+" ? Operation.Add : Operation.Subtract, sum, Product());
        return sum;
    }

    Operand Product()
    {
        Operand product = Power();
        while (Take(Multiplicative()) is { } symbol) product = Apply(symbol == "*" ? Operation.Multiply : Operation.Divide, product, Power());
        return product;
    }

    Operand Power()
    {
        if (++nesting > DeepestNesting) throw Error($"is nested deeper than the limit of {DeepestNesting}");
        Operand power = Take(Additive()) is { } sign ? Apply(sign == "+" ? Operation.Add : Operation.Subtract, new(0, true), Power()) : Primary();
        if (Take(Raising()) is not null) power = Apply(Operation.Pow, power, Power());
        nesting--;
        return power;
    }

    Operand Primary()
    {
        int start = offset;
        if (Take(Numeral()) is { } numeral)
        {
            Take(Kind());
            return new(Text.Numeral.Parse(numeral), numeral.All(char.IsAsciiDigit));
        }
        if (Take(Logical()) is { } logical) return new(logical.Equals(".TRUE.", StringComparison.OrdinalIgnoreCase) ? 1 : 0, false);
        if (Take('('))
        {
            Operand inner = Sum();
            return Take(')') ? inner : throw Unexpected("')'");
        }
        string name = Take(Name()) ?? throw Unexpected("a number, a name or '('");
        Expr[]? arguments = null;
        // An index into the result of a call counts as one more argument.
        while ((Arguments('(', ')') ?? Arguments('[', ']')) is { } more) arguments = [.. arguments ?? [], .. more];
        string written = text[start..offset];
        references.TryAdd(written, new(written, name, arguments, where));
        return new(Expr.Variable(written), false);
    }

    List<Expr>? Arguments(char open, char close)
    {
        if (!Take(open)) return null;
        List<Expr> arguments = [];
        while (!Take(close))
        {
            if (arguments.Count > 0 && !Take(',')) throw Unexpected($"',' or '{close}'");
            arguments.Add(Argument());
        }
        return arguments;
    }

    Operand Apply(Operation operation, Operand a, Operand b)
    {
        Expr value = Expr.Apply(operation, a.Value, b.Value);
        if (!a.IsWhole || !b.IsWhole || value.Constant is not { } exact || !double.IsFinite(exact)) return new(value, false);
        if (!double.IsInteger(exact)) note(where, Truncation);
        return new(Math.Truncate(exact), true);
    }

    bool Take(char symbol)
    {
        bool found = offset < text.Length && text[offset] == symbol;
        if (found) offset++;
        return found;
    }

    string? Take(Regex pattern)
    {
        Match match = pattern.Match(text, offset);
        offset += match.Length;
        return match.Success ? match.Value : null;
    }

    InputException Unexpected(string expected) =>
        Error(offset < text.Length ? $"needs {expected} before {Excerpt.Of(text[offset..])}" : $"needs {expected} at its end");

    InputException Error(string predicate) => new(where, $"the expression {Excerpt.Of(text)} {predicate}.");

    readonly record struct Operand(Expr Value, bool IsWhole);

    [GeneratedRegex(@"\G[+-]")]
    private static partial Regex Additive();

    [GeneratedRegex(@"\G[*/]")]
    private static partial Regex Multiplicative();

    [GeneratedRegex(@"\G(?:\*\*|\^)")]
    private static partial Regex Raising();

    [GeneratedRegex(@"\G(?:[0-9]+(?:\.(?![gGlL][eEtT]\.))?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")]
    private static partial Regex Numeral();

    /// <summary>The precision of a number: 1._dp in Fortran, 1.f in C.</summary>
    [GeneratedRegex(@"\G(?:_\w+|[fFlL]\b)")]
    private static partial Regex Kind();

    [GeneratedRegex(@"\G(?:[<>]=?|\.[GL][ET]\.)", RegexOptions.IgnoreCase)]
    private static partial Regex Comparison();

    [GeneratedRegex(@"\G\.(?:TRUE|FALSE)\.", RegexOptions.IgnoreCase)]
    private static partial Regex Logical();

    [GeneratedRegex(@"\Gkind=", RegexOptions.IgnoreCase)]
    private static partial Regex KindKeyword();

    [GeneratedRegex(@"\G[A-Za-z_][A-Za-z_0-9%]*")]
    private static partial Regex Name();
}
