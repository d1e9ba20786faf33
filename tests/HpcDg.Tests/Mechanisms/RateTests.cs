using HpcDg.Formulas;

namespace HpcDg.Tests.Mechanisms;

public class RateTests : MechanismFixture
{
    [Theory]
    [InlineData("1.5D-3 + 1.e0_dp + 2._8 + .5f", 3.5015)]
    [InlineData("-2.**2 + 2**3**2 + 2.**-1 + 3^2", 517.5)]
    [InlineData("7/2 + 7/2. + 2**(-1) - - 1", 7.5)]
    [InlineData("8./2/2 - 1 - &\n 1", 0)]
    [InlineData("Exp(0.) + DLOG10(1d2) + alog(1.) + sqrt(REAL(9, kind=dp)) + pow(2, 3)", 14)]
    [InlineData("MAX(1., 3., 2.) + min(4, 5) + MOD(-7., 4.) + MODULO(-7., 4.) + SIGN(2., -1.)", 3)]
    [InlineData("INT(-1.5) + NINT(2.5) + FLOOR(-1.5) + CEILING(1.5) + (ACOS(-1.) + 2 * ASIN(1.) + 4 * ATAN(1.)) / PI", 5)]
    [InlineData("MERGE(1., 2., 300.GT.TEMP) + MERGE(10., 20., TEMP <= 279.) + MERGE(100., 200., .false.)", 221)]
    [InlineData("temp / CFACTOR", Kelvin)]
    public void Expressions_are_those_of_Fortran_and_C(string rate, double value) => Assert.Equal(value, Constant(rate).Constant.Value, 1e-13);

    /// <summary>At a ratio of 10 between the two limits, the exponent of the broadening factor is 1/2.</summary>
    public static TheoryData<string, double> Laws => new()
    {
        { "ARR_abc(2., 560., 3.)", 2 * Math.Exp(-2) * Math.Pow(Kelvin / 300, 3) },
        { "arr(2., 560., 3.)", 2 * Math.Exp(-2) * Math.Pow(Kelvin / 300, 3) },
        { "ARR(2., 600., 3., 600.)", 16 / Math.E },
        { "ARR_ab(2., 560.)", 2 * Math.Exp(-2) },
        { "ARR_ac(2., -1.)", 600 / Kelvin },
        { "ARR2(2., 560.)", 2 * Math.Exp(2) },
        { "ARR2(2., 560., TEMP)", 2 * Math.Exp(-2) },
        { "k_arr(2., 1000., 250.)", 2 * Math.Exp(4 - 3.354) },
        { "THERMAL_T2(2., 20., 10.)", 200 * Math.Exp(-2) },
        { "EP2(1., 280., 2., 560., 3e-6, -280.)", 1 / Math.E + 1 / (Math.Exp(2) / 2 + 1 / (3 * Math.E)) },
        { "EP2(1., 100., 2., 200., 3., -100., 100., 5.)", 1 / Math.E + 1 / (Math.Exp(2) / 2 + 1 / (15 * Math.E)) },
        { "EP3(1., 280., 3e-6, -280.)", 1 / Math.E + 3 * Math.E },
        { "EP3(1., 100., 3., -100., 100., 5.)", 1 / Math.E + 15 * Math.E },
        { "FALL(11e-5, 280., 1., 11., 280., 1., 0.25)", 5 / Math.E * Kelvin / 300 },
        { "FALL(11., 0., 2., 22., 0., 1., 0.25, 600., 10.)", 20 },
        { "F2(11., 0., 2., 22., 0., 1., 0.25, 0.5, 600., 10.)", 40 * Math.Pow(0.25, 0.2) },
        { "k3rd_jpl(10., 11., 1., 11., 1., 0.25)", 5 * 300 / Kelvin },
        { "k_3rd(150., 10., 11., 2., 22., 1., 0.25)", 20 },
        { "k3rd_iupac(10., 11., 1., 11., 1., 0.1)", 10 * 300 / Kelvin * Math.Pow(0.1, 1 / (1 + 1 / (2.02 * 2.02))) },
        { "k_3rd_iupac(150., 10., 11., 2., 22., 1., 0.1)", 40 * Math.Pow(0.1, 1 / (1 + 1 / (2.02 * 2.02))) },
        { "TROE(11., 2., 22., 1., 150., 10.)", 40 * Math.Sqrt(0.6) },
        { "TROEE(3., 150., 11., 2., 22., 1., 150., 10.)", 120 * Math.Sqrt(0.6) / Math.E },
        { "k3rd_jpl_activation(10., 11., 1., 11., 1., 3., 280.)(ASSOC)", 10 * 298 / Kelvin * Math.Sqrt(0.6) },
        { "k_3rd_jpl_activation(149., 10., 11., 2., 22., 1., 3., 149.)(DISSOC)", 3 / Math.E * (1 - 40 * Math.Sqrt(0.6) / 44) },
    };

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_rate_law_has_its_value(string rate, double value) => Assert.Equal(value, Constant(rate).Constant.Value, 1e-13 * value);

    [Fact]
    public void The_sun_rises_and_sets_every_day()
    {
        Expr sun = Constant("Sun");
        double[] hours = [0, 4.5, 8.25, 12, 15.75, 19.5, 23, 36];
        double midway = (1 + Math.Sqrt(0.5)) / 2;
        Assert.Equal([0, 0, midway, 1, midway, 0, 0, 1], hours.Select(hour => sun.Evaluate(_ => 3600 * hour)), (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Theory]
    [InlineData("kmt01 * TIME", "KMT01 = 'temperature + t'", 564)]
    [InlineData("J(4) + 10 * j( Pj_no2 ) + 100 * J[5]", "J_4 = 1\n'J(pj_NO2)' = 2\nJ_5 = 3", 321)]
    [InlineData("F(2., 3.) + f(K, TEMP)", "'F(a, b)' = 'a * b + K'\nK = 1", 288)]
    [InlineData("k46(TEMP, C_M) + Het(State, 2.)", "k46 = 5\n'Het(state, x)' = 'x'", 7)]
    [InlineData("SUN + ARR_ab(1., 2.)", "SUN = 5\n'ARR_ab(a, b)' = 'a + b'", 8)]
    [InlineData("M + C(ind_M)", "M = 'M_ + 4'", 4)]
    public void The_case_supplies_what_inline_code_would(string rate, string definitions, double value) =>
        Assert.Equal(value, Constant(rate, $"[definitions]\n{definitions}").Evaluate(_ => 2));

    [Fact]
    public void A_rate_may_use_an_earlier_one() =>
        Assert.Equal(6, Load(Abc + "A = B : 3; B = C : 2 * RCONST(1);").Transport.Reactions[1].Value.Constant.Constant);

    [Fact]
    public void All_that_is_missing_is_named_at_once()
    {
        const string Rates = """
            A = B : K1 * M * h * J(4) * J(I);
            B = C : F(1., K2) + F(2., K1) + ARR_ab(1., 2., 3.) + ARR2(1., 2.);
            #INLINE F90_RATES
              REAL(dp) FUNCTION arr2(a, b)
            #ENDINLINE
            """;
        string[] lines = Fault(Abc + Rates, "[definitions]\nF = 1").Split("\n    ");
        Assert.StartsWith("case.toml:7: transport.mechanism has rates that need inline code", lines[0]);
        string[] expected =
        [
            "K1 (m.def:4)", "M (m.def:4)", "H (m.def:4)", "\"J(4)\" (m.def:4)", "\"J(I)\" (m.def:4)", "K2 (m.def:5)", "\"F(a1, a2)\" (m.def:5)",
            "\"ARR_ab(a1, a2, a3)\", since KPP's own takes 2 arguments (m.def:5)", "\"ARR2(a1, a2)\", since inline code replaces KPP's own (m.def:5)",
        ];
        Assert.Equal(expected.Order(), lines[1..].Order());
    }
}
