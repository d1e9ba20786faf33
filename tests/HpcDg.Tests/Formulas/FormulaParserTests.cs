using CsCheck;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Formulas;

public class FormulaParserTests
{
    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("8 / x / x - 1 - 1", 0)]
    [InlineData("-x^2", -4)]
    [InlineData("(-x)^3", -8)]
    [InlineData("x^3^2", 512)]
    [InlineData("2^-x", 0.25)]
    [InlineData("2^-x^2 * 16", 1)]
    [InlineData("3 - -+-x", 1)]
    [InlineData("1e-3 + .5 + 2. + 1d-3 + 1.D+2 + 1.e1", 1e-3 + .5 + 2 + 1e-3 + 100 + 10)]
    [InlineData("\n\tx\r\n *\u00a0pi ", 2 * Math.PI)]
    [InlineData("1 + 1 == x", 1)]
    [InlineData("(x < 2) + 2 * (x <= 2) + 4 * (x > 2) + 8 * (x >= 2) + 16 * (x != 2)", 10)]
    [InlineData("min(3, x, 4) + max (1, x, 7, 5)", 9)]
    [InlineData("mod(-x, 3)", 1)]
    [InlineData("atan2(x, 0)", Math.PI / 2)]
    [InlineData("if(x > 0, log10(500 * x), sqrt(-1))", 3)]
    public void A_formula_means_what_it_does_on_paper(string text, double atTwo) => Assert.Equal(atTwo, Formula.Of(text).At(2));

    [Theory]
    [InlineData("1 + sine(x)", 4, "Did you mean 'sin'?")]
    [InlineData("ln(x)", 0, "log(x)")]
    [InlineData("x(1 + y)", 0, "put * after it")]
    [InlineData("2 * sin", 4, "Write sin(x)")]
    [InlineData("atan2(x)", 0, "takes 2 arguments, not 1")]
    [InlineData("min(x)", 0, "2 or more")]
    [InlineData("exp()", 0, "takes 1 argument, not 0")]
    [InlineData("x ** 2", 2, "x^2")]
    [InlineData("2 * (x + (1)", 4, "never closed")]
    [InlineData("x + 1)", 5, "closes no bracket")]
    [InlineData("2x", 1, "2 * x")]
    [InlineData("(x)(y)", 3, "2 * x")]
    [InlineData("0,5", 1, "with a point")]
    [InlineData("1.2.3", 3, "not part of a number")]
    [InlineData("x +", 3, "ends too early")]
    [InlineData("max(x, )", 7, "value is missing")]
    [InlineData("0 < x < 1", 6, "(a < x) * (x < b)")]
    [InlineData("if(x = 1, 2, 3)", 5, "==")]
    [InlineData("x > 0 && y > 0", 6, "Multiply conditions")]
    [InlineData("x > 0 and y > 0", 6, "Multiply conditions")]
    [InlineData("1 \u2212 x", 2, "U+2212")]
    [InlineData("x\0", 1, "U+0000")]
    [InlineData("x * 1e999", 4, "too large")]
    [InlineData("1 / (2 - 2)", 0, "division by zero")]
    public void A_mistake_is_shown_with_its_place_and_cure(string text, int place, string cure)
    {
        string[] lines = Assert.Throws<InputException>(() => Formula.Of(text)).Message.Split('\n');
        Assert.StartsWith("case.toml:7: ", lines[0]);
        Assert.Contains(cure, lines[0]);
        Assert.Equal(["    " + text.Replace('\0', ' '), new string(' ', 4 + place) + "^"], lines[1..]);
    }

    [Fact]
    public void Any_text_is_read_or_refused_with_a_message()
    {
        string[] symbols = ["min", "if", .. "x10.ed-+*/^(),<=! \n\r\ud83d".Select(char.ToString)];
        Gen.OneOfConst(symbols).Array[0, 8].Select(parts => string.Concat(parts)).Check(
            10_000, text => Assert.True(Record.Exception(() => Formula.Of(text)) is null or InputException));
    }

    [Fact]
    public void A_number_is_read_back_exactly() => Gen.Double.Where(double.IsFinite).Check(
        1000, number => Assert.Equal(number, Formula.Of($"{number:R}").Constant));

    [Fact]
    public void Each_name_is_resolved_once_even_if_it_then_drops_out()
    {
        List<string> asked = [];
        Expr formula = FormulaParser.Parse("0 * b + a_1 * a_1 + sin(0 * pi)", Formula.Where, name =>
        {
            asked.Add(name);
            return 3;
        });
        Assert.Equal(["b", "a_1"], asked);
        Assert.Equal(9, formula.Constant);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("abs(", ")")]
    [InlineData("1^", "")]
    public void Nesting_works_up_to_its_limit(string open, string close)
    {
        string Nested(int depth) => string.Concat([.. Enumerable.Repeat(open, depth), "x", .. Enumerable.Repeat(close, depth)]);
        Assert.Equal(1, Formula.Of(Nested(FormulaParser.DeepestNesting)).At(1));
        string message = Assert.Throws<InputException>(() => Formula.Of(Nested(100_000))).Message;
        Assert.Contains("more than 200 deep", message);
        Assert.InRange(message.Length, 0, 400);
    }

    [Fact]
    public void A_chain_of_deeply_nested_definitions_works_up_to_its_limit()
    {
        string text = $"{new string('(', 200)}previous + 1{new string(')', 200)}";
        Expr Link(int n) => n == 0 ? Expr.Variable("x") : FormulaParser.Parse(text, Formula.Where, _ => Link(n - 1));
        Assert.Contains("more than 500 deep", Assert.Throws<InputException>(() => Link(100_000)).Message);
        Assert.Equal(500, Link(FormulaParser.LongestChain).At(0));
    }

    [Theory]
    [InlineData(" \n", 1, "empty")]
    [InlineData("1", FormulaParser.MostCharacters + 1, "the limit is 1000000")]
    public void No_text_and_too_much_are_refused(string piece, int times, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Formula.Of(string.Concat(Enumerable.Repeat(piece, times)))).Message);

    [Fact]
    public void Names_are_what_a_formula_reads_as_one_variable()
    {
        Assert.All(["NO2", "_k", "\u03b7", "e"], name => Assert.True(FormulaParser.IsName(name) && Formula.Of(name).Name == name));
        Assert.All(["", "2x", "a-b", "a b", "a.b"], name => Assert.False(FormulaParser.IsName(name)));
        Assert.All(["pi", "if", "log10"], name => Assert.Contains(name, FormulaParser.ReservedNames));
    }
}
