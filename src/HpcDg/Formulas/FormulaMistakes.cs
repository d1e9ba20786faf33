using System.Text;
using HpcDg.Messages;

namespace HpcDg.Formulas;

/// <summary>The messages for a formula that cannot be read: the cause, the cure, and the text with a mark under the place.</summary>
internal sealed class FormulaMistakes(string text, SourceLine where)
{
    const int ShownEachSide = 50;
    const string Logic = "Multiply conditions for 'and', as in (x > 0) * (y > 0); use max(a, b) for 'or' and 1 - a for 'not'.";

    public InputException NoValue(int at) => text.AsSpan(at) switch
    {
        [] when string.IsNullOrWhiteSpace(text) => new(where, "the formula is empty. Write a number or an expression."),
        [] => At(at, "the formula ends too early. Add a number, a name or a bracket."),
        ['*', ..] when at > 0 && text[at - 1] == '*' => At(at - 1, "'**' is not an operator. Write a power as x^2."),
        [')' or ',' or '*' or '/' or '^' or '<' or '>' or '=', ..] =>
            At(at, $"a value is missing before '{text[at]}'. Add a number or a name."),
        _ => Foreign(at),
    };

    public InputException NoOperator(int at) => text[at] switch
    {
        ')' => At(at, "this ')' closes no bracket. Remove it, or add a '(' before it."),
        ',' => At(at, "a comma belongs only between the arguments of a function. Write decimals with a point, as in 0.5."),
        '=' => At(at, "'=' is not an operator. Compare with ==, !=, <= or >=."),
        '.' => At(at, "this '.' is not part of a number. Write numbers as in 0.5 or 1e-3, and * for a product."),
        _ when WordAt(at) is "and" or "or" => At(at, $"'{WordAt(at)}' is not an operator. {Logic}"),
        var c when c == '(' || FormulaGrammar.ContinuesName(c) =>
            At(at, "an operator is missing here. Write a product with *, as in 2 * x."),
        _ => Foreign(at),
    };

    public InputException Unclosed(int at) => At(at, "this '(' is never closed. Add a ')'.");

    public InputException ChainedComparison(int at) => At(at, "comparisons cannot be chained. Write a < x < b as (a < x) * (x < b).");

    public InputException NumberTooLarge(int at) => At(at, "this number is too large. The limit is about 1.8e308.");

    public InputException TooDeep(int at) =>
        At(at, $"the formula is nested more than {FormulaParser.DeepestNesting} deep, which is the limit. Split it into definitions.");

    public InputException NotFinite(double value) =>
        At(0, $"the formula comes to {value}. Look for a division by zero, an overflow, or a root or logarithm of a number that has none.");

    public InputException NotCalled(int at, FormulaFunction function) =>
        At(at, $"'{function.Name}' is a function. Write {function.Usage}.");

    public InputException WrongCount(int at, FormulaFunction function, int count)
    {
        string arguments = function.TakesMore ? "or more arguments" : function.Arity == 1 ? "argument" : "arguments";
        return At(at, $"'{function.Name}' takes {function.Arity} {arguments}, not {count}. Write {function.Usage}.");
    }

    public InputException UnknownFunction(int at, string name) => At(at, $"unknown function '{name}'. " + name switch
    {
        "ln" => "The natural logarithm is log(x).",
        "pow" => "Write a power as x^2.",
        "atan" => "Write atan2(x, 1).",
        "floor" => "Write x - mod(x, 1).",
        "not" => Logic,
        _ => $"If it is a factor, put * after it. {Spelling.Suggest(name, FormulaFunction.ByName.Keys)}",
    });

    InputException Foreign(int at)
    {
        Rune.DecodeFromUtf16(text.AsSpan(at), out Rune symbol, out _);
        // The code tells a typographic minus or an invisible character, pasted from a paper, from what it looks like.
        string shown = symbol.Value is > ' ' and <= '~' ? $"'{symbol}'" : $"the character U+{symbol.Value:X4}";
        return At(at, $"{shown} cannot stand here in a formula. " + text[at] switch
        {
            '&' or '|' or '!' => Logic,
            '?' or ':' => "Write a choice as if(condition, a, b).",
            '%' => "Write a remainder as mod(x, period).",
            '[' or ']' or '{' or '}' => "Use round brackets.",
            _ => "Use numbers, names, round brackets and the plain operators + - * / ^ < <= > >= == !=.",
        });
    }

    string WordAt(int at) => string.Concat(text.Skip(at).TakeWhile(FormulaGrammar.ContinuesName));

    InputException At(int at, string cause)
    {
        int from = Math.Max(0, at - ShownEachSide), to = Math.Min(text.Length, at + ShownEachSide);
        string before = (from > 0 ? "..." : "") + text[from..at], after = text[at..to] + (to < text.Length ? "..." : "");
        string line = string.Concat((before + after).Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c));
        return new(where, $"{cause}\n    {line}\n    {new string(' ', before.Length)}^");
    }
}
