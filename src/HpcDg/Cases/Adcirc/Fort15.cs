using System.Text.RegularExpressions;
using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Cases.Adcirc;

/// <summary>
/// ADCIRC's model parameters, as far as the tidal potential, in the order of its read_input.F. <see cref="BoundaryTables"/> and
/// <see cref="OutputTables"/> read on from there.
/// </summary>
internal sealed partial class Fort15
{
    public const double Day = 86400;
    public const int MostAttributes = 100;

    const int MostDays = 1_000_000;

    /// <summary>The last two digits of NWS. The hundreds add waves, and the thousands ice.</summary>
    static readonly int[] Winds = [.. Enumerable.Range(0, 18), 19, 20, 29, 30];

    readonly FortranFile file;
    readonly Omissions omissions;

    public Fort15(FortranFile file, Omissions omissions)
    {
        (this.file, this.omissions) = (file, omissions);
        Title = file.Label("RUNDES");
        file.Label("RUNID");
        foreach (string name in (string[])["NFOVER", "NABOUT", "NSCREEN"]) file.Whole(name);
        if (file.Whole("IHOT") != 0) Omit("the hot start (IHOT). The case starts from rest at STATIM.");
        bool inDegrees = ReadCoordinates();
        HasTracer = ReadModel();
        FrictionLaw = file.Option("NOLIBF", 0, 3);
        (IsLinear, Dries) = ReadTerms();
        Attributes = [.. Enumerable.Range(0, file.Option("NWP", 0, MostAttributes)).Select(_ => new Located<string>(file.Word("AttrName"), file.Where))];
        bool coriolisVaries = file.Option("NCOR", 0, 1) == 1;
        int potential = file.Option("NTIP", 0, 2);
        if (potential == 2) Omit("self-attraction and loading (NTIP = 2, fort.24).");
        (HasWind, int weatherLines) = ReadWeather();
        int ramp = file.Option("NRAMP", 0, 8);
        Gravity = file.Positive(file.Number("G"), "G");
        if (Math.Abs(Gravity - 9.81) > 0.1) Omit($"any units but metres and seconds, which G = {Gravity} suggests. Numbers are taken as they stand.");
        if (file.Number("TAU0") is <= -5 and > -6) file.Numbers("Tau0FullDomainMin, Tau0FullDomainMax");
        Step = file.Positive(Math.Abs(file.Number("DTDP")), "DTDP");
        (StartDay, Reference) = (ReadDays("STATIM"), ReadDays("REFTIM") * Day);
        for (int line = 0; line < weatherLines; line++) file.Number("the timing of the weather (WTIMINC)");
        Days = file.Positive(ReadDays("RNDAY"), "RNDAY");
        if (Days * Day < Step) throw file.Error($"RNDAY is {Days} days, less than one step of DTDP = {Step} s.");
        Ramps = Ramps.Read(file, ramp, StartDay * Day, Step);
        file.Numbers("A00, B00, C00");
        LeastDepth = new(file.Numbers(Dries ? "H0, NODEDRYMIN, NODEWETMIN, VELMIN" : "H0")[0], file.Where);
        double[] centre = file.Numbers("SLAM0, SFEA0");
        if ((inDegrees || coriolisVaries || potential > 0) && (Math.Abs(centre[0]) > 360 || Math.Abs(centre[1]) >= 90))
            throw file.Error($"SLAM0, SFEA0 = {centre[0]}, {centre[1]} is no longitude and latitude between the poles.");
        (Centre, InDegrees) = (new(centre[0], centre[1]), inDegrees);
        Friction = ReadFriction();
        Viscosity = file.Numbers(HasTracer ? "ESLM, ESLC" : "ESLM")[0];
        if (Viscosity < 0) Omit("Smagorinsky's eddy viscosity (ESLM below 0). There is none until you set water.viscosity.");
        double coriolis = file.Number("CORI");
        Coriolis = coriolisVaries ? null : coriolis;
        List<(Tide, double)> tides = ReadPotential();
        Potential = potential > 0 ? tides : [];
        foreach ((string name, _, SourceLine where) in file.Namelists()) omissions.Add(where, $"the namelist &{name}.");
    }

    public string Title { get; }

    public bool InDegrees { get; }

    /// <summary>On a mesh in metres, it still says where on the earth a node is.</summary>
    public Projection Centre { get; }

    public bool HasTracer { get; }

    public bool HasWind { get; }

    public bool IsLinear { get; }

    public bool Dries { get; }

    /// <summary>The nodal attributes that the run takes from fort.13.</summary>
    public IReadOnlyList<Located<string>> Attributes { get; }

    public double Gravity { get; }

    /// <summary>ADCIRC's step in seconds, in which it counts the times between outputs.</summary>
    public double Step { get; }

    public double StartDay { get; }

    public double Days { get; }

    /// <summary>REFTIM in seconds.</summary>
    public double Reference { get; }

    public Ramps Ramps { get; }

    public Located<double> LeastDepth { get; }

    /// <summary>NOLIBF: 0 is linear, 1 quadratic, and 2 quadratic with a rise in shallow water.</summary>
    public int FrictionLaw { get; }

    /// <summary>TAU or CF; for law 2, then HBREAK, FTHETA and FGAMMA.</summary>
    public double[] Friction { get; }

    /// <summary>Below zero, it is Smagorinsky's coefficient.</summary>
    public double Viscosity { get; }

    /// <summary>Null where it follows the latitude.</summary>
    public double? Coriolis { get; }

    /// <summary>Each amplitude is in metres, and reduced for the yielding of the earth.</summary>
    public IReadOnlyList<(Tide Tide, double Amplitude)> Potential { get; }

    public (double X, double Y) ToPlane(double x, double y) => InDegrees ? Centre.ToPlane(x, y) : (x, y);

    void Omit(string what) => omissions.Add(file.Where, what);

    double ReadDays(string name) =>
        file.Number(name) is var days && Math.Abs(days) <= MostDays ? days : throw file.Error($"{name} is {days} days, past the limit of {MostDays}.");

    bool ReadCoordinates()
    {
        int system = file.Whole("ICS");
        if (Math.Abs(system) is not (1 or 2 or (>= 20 and <= 24))) throw file.Error($"ICS must be 1, 2 or 20 to 24, not {system}.");
        if (system is not (1 or 2)) Omit($"the projection ICS = {system}, with its terms for the sphere. The case has the plane of ICS = 2.");
        return Math.Abs(system) != 1;
    }

    /// <summary>Returns whether the run carries ADCIRC's one passive tracer in two dimensions, which has lines of its own.</summary>
    bool ReadModel()
    {
        int model = file.Whole("IM");
        if (model is not (0 or 1 or 2 or 10 or 11 or 20 or 21 or 30 or 31 or (>= 111110 and <= 799999)))
            throw file.Error($"IM = {model} is none of ADCIRC's models.");
        bool isLayered = model is 1 or 2 or 11 or 21 or 31 or >= 600000;
        bool isBaroclinic = model is 20 or 21 or 30 or 31 or >= 700000 || (model > 100 && model % 10 > 3)
            || file.Namelists().Any(list => list.Name.Equals("densityControl", StringComparison.OrdinalIgnoreCase) && Density().IsMatch(list.Body));
        if (isLayered) Omit($"the third dimension (IM = {model}), with its block of this file. The case is depth-averaged: check its friction.");
        if (isBaroclinic) Omit("differences of density. The case is barotropic.");
        if (model is 10 or 11 or 30 or 31) Omit($"the passive tracer (IM = {model}, fort.10) and its output. Add it as [transport.species.NAME].");
        if ((isBaroclinic && isLayered) || model is 20 or 30) file.Whole("IDEN");
        return model == 10;
    }

    (bool IsLinear, bool Dries) ReadTerms()
    {
        int amplitude = file.Option("NOLIFA", 0, 3);
        SourceLine where = file.Where;
        bool advects = file.Option("NOLICA", 0, 1) == 1;
        if (advects && amplitude == 0) omissions.Add(where, "advection without finite amplitude (NOLIFA = 0). The case has both.");
        if (!advects && amplitude > 0) Omit("finite amplitude without advection (NOLICA = 0). The case has both.");
        if (file.Option("NOLICAT", 0, 1) == 1 != advects) Omit("a NOLICAT that differs from NOLICA. Advection is whole or absent.");
        return (amplitude == 0 && !advects, amplitude >= 2);
    }

    /// <summary>Returns whether there is wind, which has output lines of its own, and how many lines say when the weather is given.</summary>
    (bool HasWind, int Lines) ReadWeather()
    {
        int option = file.Whole("NWS"), wind = Math.Abs(option) % 100;
        (bool waves, bool ice) = (Math.Abs(option) % 1000 >= 100, Math.Abs(option) >= 1000);
        if (!Winds.Contains(wind)) throw file.Error($"NWS = {option} is none of ADCIRC's kinds of weather.");
        if (wind > 0) Omit($"wind and air pressure (NWS = {option}, fort.22 and its like), and their output. See water.wind_stress and water.pressure.");
        if (waves) Omit($"the stresses of waves (NWS = {option}).");
        if (ice) Omit($"sea ice (NWS = {option}).");
        return (wind > 0, wind switch
        {
            0 or 1 => waves ? 1 : 0,
            11 => waves || ice ? 1 : 0,
            3 => 2,
            _ => 1,
        });
    }

    double[] ReadFriction()
    {
        double[] values = file.Numbers(((string[])["TAU", "CF", "CF, HBREAK, FTHETA, FGAMMA", "CF, HBREAK, FTHETA"])[FrictionLaw]);
        file.NotNegative(values[0], "the friction");
        if (FrictionLaw == 2) (values[1], values[2]) = (file.NotNegative(values[1], "HBREAK"), file.Positive(values[2], "FTHETA"));
        if (FrictionLaw == 3) Omit("friction that follows the mixed layer (NOLIBF = 3). It is quadratic.");
        return values;
    }

    List<(Tide, double)> ReadPotential()
    {
        List<(Tide Tide, double)> tides = [];
        for (int count = file.Option("NTIF", 0, Tide.Most); tides.Count < count;)
        {
            string name = Tide.ReadName(file, tides.Select(entry => entry.Tide));
            double[] values = file.Numbers("TPK, AMIGT, ETRF, FFT, FACET");
            tides.Add((Tide.Of(file, name, values[1], values[3], values[4], Reference), values[0] * values[2]));
        }
        return tides;
    }

    [GeneratedRegex("prognostic|diagnostic", RegexOptions.IgnoreCase)]
    private static partial Regex Density();
}
