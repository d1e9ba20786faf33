using System.Runtime.Intrinsics;
using CsCheck;
using HpcDg.Numerics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Numerics;

public class LaneMathTests
{
    static readonly double[] Sizes =
    [
        0, double.Epsilon, 1e-310, 2.2250738585072014e-308, 1e-200, 1e-17, 0.5, Math.BitDecrement(1.0), 1, Math.BitIncrement(1.0), 2, 3,
        Math.PI / 2, Math.PI, 20, 64, 65, 707, 709.7, 710, 710.4, 745, 746, 1e12, 9007199254740991, 1e22, double.MaxValue,
        double.PositiveInfinity, double.NaN,
    ];

    static readonly double[] Special = [.. Sizes, .. Sizes.Select(size => -size)];

    static readonly Dictionary<string, Function> Functions = new()
    {
        ["exp"] = new((x, _) => LaneMath.Exp(x), (x, _) => Math.Exp(x), Ulps: 1),
        ["log"] = new((x, _) => LaneMath.Log(x), (x, _) => Math.Log(x), Ulps: 1),
        ["log10"] = new((x, _) => LaneMath.Log10(x), (x, _) => Math.Log10(x), Ulps: 2),
        ["pow"] = new((x, y) => LaneMath.Pow(x, y), Math.Pow, Ulps: 2),
        ["moderate pow"] = new((x, y) => LaneMath.ModeratePow(x, Moderate(y)), (x, y) => Math.Pow(x, Moderate(Vector512.Create(y))[0]), Ulps: 2),
        ["sin"] = new((x, _) => LaneMath.Sin(x), (x, _) => Math.Sin(x), Ulps: 2),
        ["cos"] = new((x, _) => LaneMath.Cos(x), (x, _) => Math.Cos(x), Ulps: 2),
        ["tan"] = new((x, _) => LaneMath.Tan(x), (x, _) => Math.Tan(x), Ulps: 0),
        ["sinh"] = new((x, _) => LaneMath.Sinh(x), (x, _) => Math.Sinh(x), Ulps: 3),
        ["cosh"] = new((x, _) => LaneMath.Cosh(x), (x, _) => Math.Cosh(x), Ulps: 2),
        ["tanh"] = new((x, _) => LaneMath.Tanh(x), (x, _) => Math.Tanh(x), Ulps: 4),
        ["atan2"] = new(LaneMath.Atan2, Math.Atan2, Ulps: 0),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    static Lanes Moderate(Lanes y) => LaneMath.ModerateExponent * LaneMath.Sin(y & LaneArithmetic.IsFinite(y));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_function_is_within_a_few_ulps_of_the_system_library(string name)
    {
        var random = new Random(1);
        for (int i = 0; i < 300_000; i++) Compare(name, Argument(random), Argument(random));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Special_values_are_those_of_the_system_library(string name)
    {
        foreach (double x in Special)
        {
            foreach (double y in Special) Compare(name, x, y);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_bits_of_a_lane_do_not_depend_on_the_other_lanes(string name)
    {
        Gen<double> number = Gen.OneOf(Gen.Double[-10, 10], Gen.Double, Gen.OneOfConst(Special));
        Gen<Lanes> mixed = number.Array[Lanes.Count].Select(x => Vector512.Create(x));
        Func<Lanes, Lanes, Lanes> function = Functions[name].OnLanes;
        Gen.Select(mixed, mixed).Check(3000, (x, y) => Assert.True(Enumerable.Range(0, Lanes.Count).All(lane =>
            function(x, y).AsInt64()[lane] == function(Vector512.Create(x[lane]), Vector512.Create(y[lane])).AsInt64()[0])));
    }

    [Fact]
    public void Exact_results_are_exact()
    {
        Assert.Equal(Lanes.One, LaneMath.Exp(Lanes.Zero));
        Assert.Equal(Lanes.One, LaneMath.Cos(Lanes.Zero));
        Assert.Equal(Lanes.One, LaneMath.Sin(Vector512.Create(Math.PI / 2)));
        for (int n = -20; n <= 20; n++) Assert.Equal(n, LaneMath.Log10(Vector512.Create(double.Parse($"1e{n}")))[0]);
    }

    // From the power series of erf, summed with 900 digits.
    [Theory]
    [InlineData(0.5, 0.5204998778130465, 0.4795001221869535)]
    [InlineData(-2, -0.9953222650189527, 1.9953222650189528)]
    [InlineData(10, 1, 2.088487583762545e-45)]
    [InlineData(26, 1, 5.663192408856143e-296)]
    public void Erfc_keeps_its_relative_accuracy_in_the_tail(double x, double erf, double erfc)
    {
        Assert.Equal(1, LaneMath.Erf(Vector512.Create(x))[7] / erf, 1e-15);
        Assert.Equal(1, LaneMath.Erfc(Vector512.Create(x))[7] / erfc, 1e-15);
    }

    [Theory]
    [InlineData(7, 3, 1)]
    [InlineData(-7, 3, 2)]
    [InlineData(7, -3, -2)]
    [InlineData(-6, 3, 0)]
    [InlineData(1e22, 7, 4)]
    [InlineData(1, 0, double.NaN)]
    public void Mod_has_the_sign_of_its_period(double x, double period, double expected) =>
        Assert.Equal(expected, LaneMath.Mod(Vector512.Create(x), Vector512.Create(period))[3]);

    static double Argument(Random random) => (random.Next(4) == 0 ? -1 : 1) * random.Next(8) switch
    {
        0 => BitConverter.Int64BitsToDouble(random.NextInt64()),
        1 => Math.Exp(60 * random.NextDouble() - 30),
        2 => 760 * random.NextDouble(),
        3 => 70 * random.NextDouble(),
        4 => 1 + Math.ScaleB(random.NextDouble() - 0.5, -random.Next(50)),
        5 => Math.PI / 2 * random.NextInt64(1L << random.Next(42)),
        6 => random.Next(70),
        _ => 2 * random.NextDouble(),
    };

    static void Compare(string name, double x, double y)
    {
        Function function = Functions[name];
        double expected = function.OnNumbers(x, y), actual = function.OnLanes(Vector512.Create(x), Vector512.Create(y))[0];
        Int128 apart = Int128.Abs((Int128)BitConverter.DoubleToInt64Bits(actual) - BitConverter.DoubleToInt64Bits(expected));
        if (double.IsNaN(expected) ? !double.IsNaN(actual) : apart > (double.IsNormal(expected) ? function.Ulps : 0))
            Assert.Fail($"{name}({x}, {y}) is {actual}, not {expected}: {apart} ulps");
    }

    sealed record Function(Func<Lanes, Lanes, Lanes> OnLanes, Func<double, double, double> OnNumbers, int Ulps);
}
