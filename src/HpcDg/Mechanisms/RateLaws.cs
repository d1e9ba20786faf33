using HpcDg.Formulas;

namespace HpcDg.Mechanisms;

/// <summary>
/// The functions that a rate may call: the intrinsics of Fortran and C, and the rate laws of KPP 3, KPP 2 and WRF-Chem's KPP.
/// A name may have several, told apart by their number of arguments. Their results may hold the variables TEMP and CFACTOR.
/// </summary>
internal static class RateLaws
{
    public const string Temperature = "TEMP", Factor = "CFACTOR";

    static readonly Expr T = Expr.Variable(Temperature);

    /// <summary>The laws of SAPRC take concentrations to be in ppm.</summary>
    static readonly Expr Air = 1e6 * Expr.Variable(Factor);

    static readonly Law[] All =
    [
        new("ARR_abc ARR", 3, x => Arrhenius(x[0], x[1], x[2], T)),
        new("ARR_ab", 2, x => Arrhenius(x[0], x[1], 0, T)),
        new("ARR_ac", 2, x => Arrhenius(x[0], 0, x[1], T)),
        new("ARR2", 2, x => Arrhenius(x[0], -x[1], 0, T)),
        new("k_arr", 3, x => x[0] * Expr.Exp(x[1] * (1 / x[2] - 3.3540e-3))),
        new("EP2", 6, x => Ep2(x, T, Air)),
        new("EP3", 4, x => Ep3(x, T, Air)),
        new("FALL", 7, x => Fall(x, T, Air, 1)),
        new("k3rd_jpl", 6, x => ThirdBody(x.AsSpan(1), T, x[0], x[5], 1)),
        new("k_3rd", 7, x => ThirdBody(x.AsSpan(2), x[0], x[1], x[6], 1)),
        new("k3rd_iupac", 6, x => ThirdBody(x.AsSpan(1), T, x[0], x[5], IupacWidth(x[5]))),
        new("k_3rd_iupac", 7, x => ThirdBody(x.AsSpan(2), x[0], x[1], x[6], IupacWidth(x[6]))),
        new("k3rd_jpl_activation", 8, x => Activation(x, T)),
        new("k_3rd_jpl_activation", 9, x => Activation(x[1..], x[0])),

        // WRF-Chem passes temperature and air. Its ARR2 has the other sign.
        new("ARR", 4, x => Arrhenius(x[0], x[1], x[2], x[3])),
        new("ARR2", 3, x => Arrhenius(x[0], x[1], 0, x[2])),
        new("EP2", 8, x => Ep2(x, x[6], x[7])),
        new("EP3", 6, x => Ep3(x, x[4], x[5])),
        new("FALL", 9, x => Fall(x, x[7], x[8], 1)),
        new("F2", 10, x => Fall(x, x[8], x[9], x[7])),
        new("TROE", 6, x => ThirdBody(x, x[4], x[5], 0.6, 1)),
        new("TROEE", 8, x => Arrhenius(x[0], x[1], 0, x[6]) * ThirdBody(x.AsSpan(2), x[6], x[7], 0.6, 1)),
        new("THERMAL_T2", 3, x => x[2] * x[2] * Arrhenius(x[0], x[1], 0, x[2])),

        .. Unary(Operation.Exp, Operation.Log, Operation.Log10, Operation.Sqrt, Operation.Abs, Operation.Erf, Operation.Erfc),
        .. Unary(Operation.Sin, Operation.Cos, Operation.Tan, Operation.Sinh, Operation.Cosh, Operation.Tanh),
        new("ALOG", 1, x => Expr.Log(x[0])),
        new("ALOG10", 1, x => Expr.Log10(x[0])),
        new("FABS", 1, x => Expr.Abs(x[0])),
        new("ASIN DASIN", 1, x => Expr.Atan2(x[0], Expr.Sqrt(1 - x[0] * x[0]))),
        new("ACOS DACOS", 1, x => Expr.Atan2(Expr.Sqrt(1 - x[0] * x[0]), x[0])),
        new("ATAN DATAN", 1, x => Expr.Atan2(x[0], 1)),
        new("ATAN2 DATAN2", 2, x => Expr.Atan2(x[0], x[1])),
        new("POW", 2, x => Expr.Pow(x[0], x[1])),
        new("MIN AMIN1 DMIN1 FMIN", null, x => x.Aggregate(Expr.Min)),
        new("MAX AMAX1 DMAX1 FMAX", null, x => x.Aggregate(Expr.Max)),
        new("MERGE", 3, x => Expr.If(x[2], x[0], x[1])),
        new("SIGN DSIGN", 2, x => Signed(Expr.Abs(x[0]), x[1])),
        new("MOD AMOD DMOD FMOD", 2, x => Signed(Expr.Mod(Expr.Abs(x[0]), Expr.Abs(x[1])), x[0])),
        new("MODULO", 2, x => Expr.Mod(x[0], x[1])),
        new("FLOOR", 1, x => Floor(x[0])),
        new("CEILING CEIL", 1, x => -Floor(-x[0])),
        new("INT AINT DINT", 1, x => Signed(Floor(Expr.Abs(x[0])), x[0])),
        new("NINT ANINT DNINT", 1, x => Signed(Floor(Expr.Abs(x[0]) + 0.5), x[0])),
        new("REAL DBLE FLOAT SNGL", 1, x => x[0]),
        new("REAL", 2, x => x[0]),
    ];

    static readonly ILookup<string, Law> ByName = All
        .SelectMany(law => law.Names.Split(' '), (law, name) => (law, name))
        .ToLookup(entry => entry.name, entry => entry.law, StringComparer.OrdinalIgnoreCase);

    public static Expr? Call(string name, Expr[] arguments) =>
        ByName[name].FirstOrDefault(law => arguments.Length == (law.Arity ?? Math.Max(2, arguments.Length)))?.Value(arguments);

    public static IEnumerable<int> Arities(string name) => ByName[name].Select(law => law.Arity ?? 2);

    static Expr Arrhenius(Expr a, Expr b, Expr c, Expr t) => a * Expr.Exp(-b / t) * Expr.Pow(t / 300, c);

    static Expr Ep2(Expr[] x, Expr t, Expr air)
    {
        Expr low = Arrhenius(x[4], x[5], 0, t) * air;
        return Arrhenius(x[0], x[1], 0, t) + low / (1 + low / Arrhenius(x[2], x[3], 0, t));
    }

    static Expr Ep3(Expr[] x, Expr t, Expr air) => Arrhenius(x[0], x[1], 0, t) + Arrhenius(x[2], x[3], 0, t) * air;

    static Expr Fall(Expr[] x, Expr t, Expr air, Expr width) => Troe(Arrhenius(x[0], x[1], x[2], t) * air, Arrhenius(x[3], x[4], x[5], t), x[6], width);

    /// <param name="limits">The low-pressure limit at 300 K and its exponent, then the same for high pressure.</param>
    static Expr ThirdBody(ReadOnlySpan<Expr> limits, Expr t, Expr air, Expr broadening, Expr width) =>
        Troe(limits[0] * Expr.Pow(300 / t, limits[1]) * air, limits[2] * Expr.Pow(300 / t, limits[3]), broadening, width);

    /// <summary>Of air, the limits at 298 K, A and B, and last the branch: 1 for association, 2 for dissociation.</summary>
    static Expr Activation(Expr[] x, Expr t)
    {
        Expr high = x[3] * Expr.Pow(298 / t, x[4]), association = Troe(x[1] * Expr.Pow(298 / t, x[2]) * x[0], high, 0.6, 1);
        return Expr.If(Expr.Equal(x[7], 1), association, Arrhenius(x[5], x[6], 0, t) * (1 - association / high));
    }

    static Expr Troe(Expr low, Expr high, Expr broadening, Expr width) =>
        low / (1 + low / high) * Expr.Pow(broadening, 1 / (1 + Expr.Pow(Expr.Log10(low / high) / width, 2)));

    static Expr IupacWidth(Expr broadening) => 0.75 - 1.27 * Expr.Log10(broadening);

    static Expr Floor(Expr x) => x - Expr.Mod(x, 1);

    static Expr Signed(Expr magnitude, Expr sign) => Expr.If(Expr.Less(sign, 0), -magnitude, magnitude);

    static IEnumerable<Law> Unary(params Operation[] operations) =>
        operations.Select(operation => new Law($"{operation} D{operation}", 1, x => Expr.Apply(operation, x)));

    /// <param name="Arity">Null for two arguments or more.</param>
    sealed record Law(string Names, int? Arity, Func<Expr[], Expr> Value);
}
