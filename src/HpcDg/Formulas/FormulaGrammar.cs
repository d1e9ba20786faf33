using HpcDg.Messages;
using Parlot;

namespace HpcDg.Formulas;

/// <summary>
/// One reading of a formula, with a method for each level of precedence. It drives Parlot's scanner directly and never backtracks,
/// so it knows what was expected at the very place where the text goes wrong.
/// </summary>
internal sealed class FormulaGrammar(string text, SourceLine where, Func<string, Expr> valueOf)
{
    public const string Pi = "pi";

    readonly Scanner scanner = new(text);
    readonly FormulaMistakes mistakes = new(text, where);
    int nesting;

    public static bool StartsName(char c) => char.IsLetter(c) || c == '_';

    public static bool ContinuesName(char c) => StartsName(c) || char.IsAsciiDigit(c);

    public Expr Read()
    {
        Expr formula = Comparison();
        if (Next() < text.Length) throw mistakes.NoOperator(Next());
        return formula.Constant is { } value && !double.IsFinite(value) ? throw mistakes.NotFinite(value) : formula;
    }

    Expr Comparison()
    {
        Expr left = Sum();
        if (Comparer() is not { } compare) return left;
        Expr right = Sum();
        int at = Next();
        return Comparer() is null ? compare(left, right) : throw mistakes.ChainedComparison(at);
    }

    Func<Expr, Expr, Expr>? Comparer() =>
        Take("<=") ? Expr.LessOrEqual
        : Take(">=") ? Expr.GreaterOrEqual
        : Take("==") ? Expr.Equal
        : Take("!=") ? Expr.NotEqual
        : Take("<") ? Expr.Less
        : Take(">") ? Expr.Greater
        : null;

    Expr Sum()
    {
        Expr sum = Product();
        while (true)
        {
            if (Take("+")) sum += Product();
            else if (Take("-")) sum -= Product();
            else return sum;
        }
    }

    Expr Product()
    {
        Expr product = Signed();
        while (true)
        {
            if (Take("*")) product *= Signed();
            else if (Take("/")) product /= Signed();
            else return product;
        }
    }

    /// <summary>Every recursion passes through here, so this is where its depth is limited.</summary>
    Expr Signed()
    {
        if (nesting++ > FormulaParser.DeepestNesting) throw mistakes.TooDeep(Next());
        bool negative = false;
        while (true)
        {
            if (Take("-")) negative = !negative;
            else if (!Take("+")) break;
        }
        Expr power = Value();
        if (Take("^")) power = Expr.Pow(power, Signed());
        nesting--;
        return negative ? -power : power;
    }

    Expr Value()
    {
        int at = Next();
        Cursor cursor = scanner.Cursor;
        if (char.IsAsciiDigit(cursor.Current) || (cursor.Current == '.' && char.IsAsciiDigit(cursor.PeekNext()))) return Number(at);
        if (StartsName(cursor.Current)) return Named(at);
        if (!Take("(")) throw mistakes.NoValue(at);
        Expr inner = Comparison();
        Close(at);
        return inner;
    }

    Expr Number(int at)
    {
        Cursor cursor = scanner.Cursor;
        scanner.ReadWhile(char.IsAsciiDigit);
        if (scanner.ReadChar('.')) scanner.ReadWhile(char.IsAsciiDigit);
        int firstDigit = cursor.PeekNext() is '+' or '-' ? 2 : 1;
        if (cursor.Current is 'e' or 'E' or 'd' or 'D' && char.IsAsciiDigit(cursor.PeekNext(firstDigit)))
        {
            cursor.Advance(firstDigit);
            scanner.ReadWhile(char.IsAsciiDigit);
        }
        double value = Text.Numeral.Parse(text.AsSpan(at..cursor.Offset));
        return double.IsFinite(value) ? value : throw mistakes.NumberTooLarge(at);
    }

    Expr Named(int at)
    {
        scanner.ReadWhile(ContinuesName);
        string name = text[at..scanner.Cursor.Offset];
        FormulaFunction? function = FormulaFunction.ByName.GetValueOrDefault(name);
        int bracket = Next();
        if (!Take("(")) return function is not null ? throw mistakes.NotCalled(at, function) : name == Pi ? Math.PI : valueOf(name);
        if (function is null) throw mistakes.UnknownFunction(at, name);

        List<Expr> arguments = [];
        if (!Take(")"))
        {
            do arguments.Add(Comparison());
            while (Take(","));
            Close(bracket);
        }
        return function.Accepts(arguments.Count) ? function.Call(arguments) : throw mistakes.WrongCount(at, function, arguments.Count);
    }

    void Close(int opened)
    {
        if (!Take(")")) throw Next() == text.Length ? mistakes.Unclosed(opened) : mistakes.NoOperator(Next());
    }

    bool Take(string symbol) => Next() < text.Length && scanner.ReadText(symbol);

    /// <summary>Skips white space, and says where the next symbol starts.</summary>
    int Next()
    {
        scanner.ReadWhile(char.IsWhiteSpace);
        return scanner.Cursor.Eof ? text.Length : scanner.Cursor.Offset;
    }
}
