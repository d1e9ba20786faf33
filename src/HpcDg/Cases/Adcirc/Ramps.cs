namespace HpcDg.Cases.Adcirc;

/// <summary>The factors by which ADCIRC eases its forcing in, as formulas of t. Null is no ramp.</summary>
internal sealed record Ramps(string? Flux, string? Elevation, string? Potential)
{
    static readonly string[] Names =
        ["DRAMP", "DRAMPExtFlux", "FluxSettlingTime", "DRAMPIntFlux", "DRAMPElev", "DRAMPTip", "DRAMPMete", "DRAMPWRad", "DUnRampMete"];

    /// <summary>ADCIRC takes a ramp of fewer days for none.</summary>
    const double Shortest = 1e-6;

    /// <summary>The steps for which ADCIRC goes on waiting after the rivers have settled.</summary>
    const int Pause = 10;

    /// <param name="option">NRAMP. From 2 on, each gives one more kind of forcing a time of its own.</param>
    /// <param name="start">In seconds, as is the step.</param>
    public static Ramps Read(FortranFile file, int option, double start, double step)
    {
        double[] days = file.Numbers(string.Join(", ", Names[..(option < 2 ? 1 : option + 1)]));
        if (option == 0) return new(null, null, null);
        double settling = option < 2 ? 0 : Math.Floor(days[2] * Fort15.Day / step), delay = settling > 0 ? start + (settling + Pause) * step : 0;
        string later = settling > 0 ? $"max(0, t - {delay:G12})" : "t";
        return new(Ramp(1, "t"), Ramp(4, later), Ramp(5, later));

        string? Ramp(int index, string time) =>
            days[index < days.Length ? index : 0] is >= Shortest and var length ? $"tanh(2 * {time} / ({length} * day))" : null;
    }
}
