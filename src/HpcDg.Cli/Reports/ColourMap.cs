namespace HpcDg.Cli.Reports;

/// <summary>
/// Colours along a path through Oklab, a space in which equal steps look equal. Lightness changes at an even rate, so
/// a map shows no edge that the data lack, and still reads in grey.
/// </summary>
/// <param name="Stops">Lightness, chroma and hue in degrees, at even steps.</param>
internal sealed record ColourMap(string Name, double[][] Stops)
{
    public const int Levels = 256;

    public static readonly ColourMap
        Sequential = new("sequential", [[0.29, 0.10, 300], [0.45, 0.11, 262], [0.61, 0.10, 200], [0.77, 0.16, 148], [0.93, 0.17, 104]]),
        Diverging = new("diverging", [[0.37, 0.12, 260], [0.67, 0.11, 242], [0.97, 0, 150], [0.67, 0.14, 38], [0.37, 0.14, 22]]),
        Speed = new("speed", [[0.99, 0.005, 330], [0.82, 0.09, 5], [0.65, 0.18, 358], [0.48, 0.18, 332], [0.31, 0.13, 295]]),
        Deep = new("deep", [[0.95, 0.04, 170], [0.785, 0.09, 195], [0.62, 0.10, 225], [0.455, 0.12, 255], [0.29, 0.10, 275]]),
        Land = new("land", [[0.86, 0.055, 92], [0.66, 0.06, 70]]),
        Cyclic = new("cyclic", [[0.7, 0.13, 20], [0.8, 0.13, 80], [0.7, 0.13, 140], [0.6, 0.1, 200], [0.5, 0.13, 260], [0.6, 0.13, 320], [0.7, 0.13, 20]]);

    public static ColourMap[] All => [Sequential, Diverging, Speed, Deep, Land, Cyclic];

    /// <summary>Red, green and blue of each level.</summary>
    public byte[] Table()
    {
        var table = new byte[3 * Levels];
        for (int level = 0; level < Levels; level++)
        {
            double place = level * (Stops.Length - 1.0) / (Levels - 1);
            int stop = Math.Min((int)place, Stops.Length - 2);
            double lightness = Mix(at => at[0]), a = Mix(at => at[1] * double.CosPi(at[2] / 180)), b = Mix(at => at[1] * double.SinPi(at[2] / 180));
            double l = Math.Pow(lightness + 0.3963378 * a + 0.2158038 * b, 3), m = Math.Pow(lightness - 0.1055613 * a - 0.0638542 * b, 3);
            double s = Math.Pow(lightness - 0.0894842 * a - 1.2914855 * b, 3);
            table[3 * level] = Encode(4.0767417 * l - 3.3077116 * m + 0.2309699 * s);
            table[3 * level + 1] = Encode(-1.2684380 * l + 2.6097574 * m - 0.3413194 * s);
            table[3 * level + 2] = Encode(-0.0041961 * l - 0.7034186 * m + 1.7076147 * s);

            double Mix(Func<double[], double> part) => part(Stops[stop]) + (place - stop) * (part(Stops[stop + 1]) - part(Stops[stop]));
        }
        return table;
    }

    /// <summary>From light to sRGB.</summary>
    static byte Encode(double light) =>
        (byte)Math.Round(255 * (light <= 0.0031308 ? 12.92 * Math.Max(0, light) : 1.055 * Math.Pow(Math.Min(1, light), 1 / 2.4) - 0.055));
}
