using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CsCheck;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Formulas;

public sealed unsafe class PointFunctionTests : IDisposable
{
    const int Points = 19, Width = 2, MostColumns = 2000;
    const double Time = 0.7, Untouched = -99;

    static readonly string[] Place = ["x", "z"], State = ["y", "c"];

    readonly NativeArray<Lanes> places = Filled(seed: 1), states = Filled(seed: 2);
    readonly NativeArray<Lanes> table = new(Points * MostColumns), outputs = new(Points * MostColumns);

    public void Dispose() => Array.ForEach([places, states, table, outputs], array => array.Dispose());

    [Theory]
    [MemberData(nameof(Formula.OfEveryOperation), MemberType = typeof(Formula))]
    public void Every_operation_agrees_with_scalar_arithmetic(string text) =>
        AssertAgrees([Formula.Of(text), Formula.Of(text).Substitute(new Dictionary<string, Expr> { ["x"] = Expr.Variable("c") })], 1e-15);

    [Fact]
    public void Any_mixture_of_time_place_and_state_gives_the_bits_of_scalar_arithmetic()
    {
        Operation[] exact = [Operation.Add, Operation.Subtract, Operation.Multiply, Operation.Divide, Operation.Less, Operation.Min];
        Gen.Select(Gen.Select(Gen.OneOfConst(exact), Gen.Int[0, 999], Gen.Int[0, 999]).Array[0, 40], Gen.Int[0, 999].Array[0, 12]).Check(
            100, (steps, picks) =>
            {
                List<Expr> nodes = [2.5, -3, .. Place.Concat(State).Append("t").Select(Expr.Variable)];
                foreach ((Operation operation, int a, int b) in steps)
                    nodes.Add(Expr.Apply(operation, nodes[a % nodes.Count], nodes[b % nodes.Count]));
                AssertAgrees([.. picks.Select(pick => nodes[pick % nodes.Count])], tolerance: 0);
            });
    }

    [Fact]
    public void Thousands_of_operations_pass_their_values_from_loop_to_loop()
    {
        Expr[] rates = [.. Enumerable.Range(1, 500).Select(k => Formula.Of($"({k} + x) * y / (c + {k} * t)"))];
        Expr total = rates.Aggregate((a, b) => a + b);
        Expr[] formulas = [total, total.Derivative("y"), total.Derivative("c"), rates[0], total];
        Assert.InRange(Expr.InOrder(formulas).Count, 5000, 10_000);
        AssertAgrees(formulas, tolerance: 0);
    }

    [Theory]
    [InlineData(0, false, "2", "y * c")]
    [InlineData(0, true, "sin(t) * y")]
    [InlineData(1, false, "exp(-x * x - z * z)", "y * exp(-x * x - z * z)")]
    [InlineData(2, true, "sin(x) * cos(z - t)")]
    [InlineData(1, false, "2 * exp(x) * y", "3 * exp(x) * c", "-exp(x)")]
    [InlineData(2, false, "x * y", "z * y", "x * z * y")]
    public void The_table_holds_only_what_is_worth_storing(int width, bool dependsOnTime, params string[] texts)
    {
        Expr[] formulas = [.. texts.Select(Formula.Of)];
        var function = new PointFunction(formulas, Place, State);
        Assert.Equal((width, dependsOnTime), (function.TableWidth, function.DependsOnTime));
        AssertAgrees(formulas, 1e-15);
    }

    [Theory]
    [InlineData("min(y, sqrt(-c))", double.NaN)]
    [InlineData("min(sqrt(-c), y)", double.NaN)]
    [InlineData("max(y, sqrt(-c))", double.NaN)]
    [InlineData("max(sqrt(-c), y)", double.NaN)]
    [InlineData("if(sqrt(-c), 1, 2)", double.NaN)]
    [InlineData("if(y > 0, 1, log(-y))", 1)]
    [InlineData("if(y < 0, (-y)^1.5, 2)", 2)]
    public void A_NaN_shows_unless_its_branch_is_not_taken(string text, double expected)
    {
        Run(new PointFunction([Formula.Of(text)], Place, State));
        Assert.Equal(Vector512.Create(expected), outputs.Span[0]);
    }

    [Fact]
    public void A_leading_function_shares_table_time_and_layout_and_writes_nothing_else()
    {
        var whole = new PointFunction([Formula.Of("sin(x) * y * t"), 4, Formula.Of("exp(z) * c"), 5], Place, State);
        PointFunction leading = whole.Leading(2);
        Run(whole);
        Lanes[] expected = [.. outputs.Slice(0, 4 * Points + 1).ToArray().Select((x, i) => i % 4 < 2 ? x : Vector512.Create(Untouched))];
        outputs.Span.Fill(Vector512.Create(Untouched));
        leading.Evaluate(table.Start, states.Start, Points, outputs.Start);
        Assert.Equal(expected, outputs.Slice(0, expected.Length).ToArray());
    }

    [Fact]
    public void Numbers_and_functions_of_time_need_no_arrays_and_no_compiler()
    {
        new PointFunction([1, Formula.Of("cos(t)")], Place, []).Evaluate(null, null, Points, outputs.Start);
        var function = new PointFunction([3, Formula.Of("cos(t * t)")], Place, []);
        long compiled = System.Runtime.JitInfo.GetCompiledMethodCount(currentThread: true);
        function.Evaluate(null, null, Points, outputs.Start);
        Assert.Equal(compiled, System.Runtime.JitInfo.GetCompiledMethodCount(currentThread: true));
        Assert.Equal([Vector512.Create(3.0), Lanes.One], outputs.Slice(2 * Points - 2, 2).ToArray());
    }

    [Fact]
    public void Calls_after_the_first_allocate_nothing()
    {
        var function = new PointFunction([Formula.Of("erf(x) * mod(y, sin(t)) + c^y"), 1, Formula.Of("y")], Place, State);
        Run(function);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Run(function);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void An_undeclared_variable_is_a_programming_error() =>
        Assert.Throws<ArgumentException>(() => new PointFunction([Formula.Of("w")], Place, State));

    static NativeArray<Lanes> Filled(int seed)
    {
        var random = new Random(seed);
        var array = new NativeArray<Lanes>(Points * Width);
        foreach (ref double value in MemoryMarshal.Cast<Lanes, double>(array.Span)) value = random.NextDouble();
        return array;
    }

    void Run(PointFunction function)
    {
        outputs.Slice(0, function.Outputs * Points + 1).Fill(Vector512.Create(Untouched));
        function.Tabulate(places.Start, Points, table.Start);
        function.SetTime(Time);
        function.Evaluate(table.Start, states.Start, Points, outputs.Start);
    }

    void AssertAgrees(Expr[] formulas, double tolerance)
    {
        Run(new PointFunction(formulas, Place, State));
        for (int point = 0; point < Points; point++)
        {
            int lane = point % Lanes.Count;
            Dictionary<string, double> values = new() { ["t"] = Time };
            for (int i = 0; i < Width; i++)
                (values[Place[i]], values[State[i]]) = (places.Span[point * Width + i][lane], states.Span[point * Width + i][lane]);
            for (int i = 0; i < formulas.Length; i++)
            {
                double expected = formulas[i].Evaluate(name => values[name]), actual = outputs.Span[point * formulas.Length + i][lane];
                Assert.Equal(expected, actual, double.IsFinite(expected) ? tolerance * Math.Abs(expected) : 0);
            }
        }
        Assert.Equal(Vector512.Create(Untouched), outputs.Span[Points * formulas.Length]);
    }
}
