namespace HpcDg.Physics.Water;

/// <summary>A constituent of the tide. Omega is in radians a second, and the argument in radians.</summary>
internal sealed record Constituent(string Name, double Omega, double NodalFactor, double EquilibriumArgument)
{
    /// <summary>In degrees an hour: the hour angle of the mean sun, and the longitudes of the moon, the sun, and their perigees.</summary>
    static readonly double[] Speeds = [15, 0.54901653, 0.04106864, 0.00464183, 0.00000196];

    /// <summary>How often each of those speeds goes into that of a constituent.</summary>
    static readonly Dictionary<string, int[]> Multiples = new(StringComparer.OrdinalIgnoreCase)
    {
        ["SA"] = [0, 0, 1],
        ["SSA"] = [0, 0, 2],
        ["MM"] = [0, 1, 0, -1],
        ["MSF"] = [0, 2, -2],
        ["MF"] = [0, 2],
        ["2Q1"] = [1, -4, 1, 2],
        ["Q1"] = [1, -3, 1, 1],
        ["RHO1"] = [1, -3, 3, -1],
        ["O1"] = [1, -2, 1],
        ["M1"] = [1, -1, 1, 1],
        ["P1"] = [1, 0, -1],
        ["S1"] = [1],
        ["K1"] = [1, 0, 1],
        ["J1"] = [1, 1, 1, -1],
        ["OO1"] = [1, 2, 1],
        ["2N2"] = [2, -4, 2, 2],
        ["MU2"] = [2, -4, 4],
        ["N2"] = [2, -3, 2, 1],
        ["NU2"] = [2, -3, 4, -1],
        ["M2"] = [2, -2, 2],
        ["LAM2"] = [2, -1, 0, 1],
        ["L2"] = [2, -1, 2, -1],
        ["T2"] = [2, 0, -1, 0, 1],
        ["S2"] = [2],
        ["R2"] = [2, 0, 1, 0, -1],
        ["K2"] = [2, 0, 2],
        ["2SM2"] = [2, 2, -2],
        ["2MK3"] = [3, -4, 3],
        ["M3"] = [3, -3, 3],
        ["MK3"] = [3, -2, 3],
        ["MN4"] = [4, -5, 4, 1],
        ["M4"] = [4, -4, 4],
        ["MS4"] = [4, -2, 2],
        ["S4"] = [4],
        ["M6"] = [6, -6, 6],
        ["S6"] = [6],
        ["M8"] = [8, -8, 8],
    };

    public static IEnumerable<string> StandardNames => Multiples.Keys;

    public double Period => 2 * Math.PI / Omega;

    public static double? StandardOmega(string name) =>
        Multiples.TryGetValue(name, out int[]? counts) ? double.DegreesToRadians(counts.Zip(Speeds, (count, speed) => count * speed).Sum()) / 3600 : null;
}
