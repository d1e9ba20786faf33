using System.Text.RegularExpressions;

namespace HpcDg.Cases.Adcirc;

/// <summary>A constituent of a fort.15: it varies as NodalFactor * cos(Omega t + Argument), with the argument in degrees at t = 0.</summary>
internal sealed partial record Tide(string Name, double Omega, double NodalFactor, double Argument)
{
    /// <summary>More than any tidal analysis has, and few enough for a formula.</summary>
    public const int Most = 500;

    /// <param name="reference">REFTIM in seconds, from which ADCIRC counts the time in every phase.</param>
    public static Tide Of(FortranFile file, string name, double omega, double factor, double argument, double reference) => new(
        name, file.NotNegative(omega, $"the frequency of {name}"), file.NotNegative(factor, $"the nodal factor of {name}"),
        reference == 0 ? argument : Math.IEEERemainder(argument - double.RadiansToDegrees(omega * reference), 360));

    /// <summary>A name on one line, then a frequency, nodal factor and argument on the next, for each.</summary>
    public static List<Tide> ReadList(FortranFile file, int count, string names, double reference)
    {
        List<Tide> tides = [];
        while (tides.Count < count)
        {
            string name = ReadName(file, tides);
            double[] values = file.Numbers(names);
            tides.Add(Of(file, name, values[0], values[1], values[2], reference));
        }
        return tides;
    }

    /// <summary>ADCIRC makes no use of the name, so it may be anything. Here it becomes a plain word that no earlier one has.</summary>
    public static string ReadName(FortranFile file, IEnumerable<Tide> earlier)
    {
        string label = file.Label("the name of a constituent");
        if (FortranFile.StartsWithNumbers(label, 2))
            throw file.Error("expected the name of a constituent, but found numbers. Do the counts before it, and the boundaries of fort.14, fit this file?");
        HashSet<string> taken = new(earlier.Select(tide => tide.Name), StringComparer.OrdinalIgnoreCase);
        return CaseText.Unique(PlainWord().Match(label) is { Success: true } word ? word.Value : "tide", taken);
    }

    /// <summary>The angle of its cosine as a formula, less a lag in degrees.</summary>
    public string Angle(double lag = 0) => (Argument - lag) switch
    {
        0 => $"{Omega} * t",
        var shift => $"{Omega} * t {(shift < 0 ? '-' : '+')} {Math.Abs(shift):G12} * degree",
    };

    [GeneratedRegex(@"[A-Za-z0-9]\w{0,19}")]
    private static partial Regex PlainWord();
}
