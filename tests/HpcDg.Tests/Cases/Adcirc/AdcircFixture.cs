using HpcDg.Cases;
using HpcDg.Cases.Adcirc;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases.Adcirc;

/// <summary>An ADCIRC run in a channel of 4 by 2 km, open to the west. A test changes the lines of its fort.15 by their names.</summary>
public abstract class AdcircFixture : IDisposable
{
    /// <summary>An empty value is a line that only some runs have.</summary>
    const string Parameters = """
        RUNDES=Channel;RUNID=one;NFOVER=0;NABOUT=0;NSCREEN=0;IHOT=0;ICS=1;IM=0;IDEN=;NOLIBF=1;NOLIFA=1;NOLICA=1;NOLICAT=1;NWP=0;NCOR=0;NTIP=0;NWS=0
        NRAMP=0;G=9.8;TAU0=0.005;TAU0RANGE=;DT=10;STATIM=0;REFTIM=0;WTIMINC=;RNDAY=2;DRAMP=1;A00=0.35 0.3 0.35;H0=0.5;SLAM0=-70 40;CF=0.0025;ESLM=0
        CORI=0;NTIF=0;NBFR=1|M2|1.4e-4 1 0|M2|0.1 0|0.1 0;ANGINN=110;NFFR=;NOUTE=1 0 2 30;NSTAE=1|1000 1000;NOUTV=0 0 0 0;NSTAV=0;NOUTC=;NOUTM=
        NOUTGE=1 0 2 360;NOUTGV=0 0 0 0;NOUTGC=;NOUTGW=;NFREQ=1|K1|7.3e-5 0.9 30;THAS=1 2 1 0;NHASE=1 0 0 0;NHSTAR=1 720;ITITER=1 0 1e-8 25;END=
        """;

    protected AdcircFixture() => WriteMesh();

    private protected TemporaryFolder Folder { get; } = new();

    protected string CaseFile => Folder.File("case/bay.toml");

    protected IReadOnlyList<string> Omitted { get; private set; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <param name="changes">NAME=LINES, parted by semicolons, with '|' between the lines.</param>
    protected static string Fort15(string changes = "")
    {
        OrderedDictionary<string, string> lines = [];
        foreach (string[] pair in $"{Parameters};{changes}".Split([';', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(entry => entry.Split('=', 2)))
            lines[pair[0]] = pair[1];
        return string.Concat(lines.Where(line => line.Value != "").Select(line => $"{line.Value.Replace('|', '\n')}\n"));
    }

    /// <param name="east">The type of the eastern boundary, land2.</param>
    /// <param name="inDegrees">With a kilometre for each hundredth of a degree, from 70 W, 40 N.</param>
    protected void WriteMesh(int east = 0, bool inDegrees = false)
    {
        IEnumerable<string> nodes = from j in (int[])[0, 1]
                                    from i in (int[])[0, 1, 2]
                                    select $"{3 * j + i + 1} {(inDegrees ? $"{-70 + 0.02 * i} {40 + 0.02 * j}" : $"{2000 * i} {2000 * j}")} {10 - 2 * i}";
        string weir = east == 3 ? " 1 1" : "";
        Folder.Write("run/fort.14", $"""
            channel
            4 6
            {string.Join('\n', nodes)}
            1 3 1 2 5
            2 3 1 5 4
            3 3 2 3 6
            4 3 2 6 5
            1
            2
            2
            4
            1
            3
            8
            3 0
            1
            2
            3
            2 {east}
            3{weir}
            6{weir}
            3 0
            6
            5
            4

            """);
    }

    private protected Case Import(string changes = "") => ImportText(Fort15(changes));

    private protected Case ImportText(string fort15)
    {
        Folder.Write("run/fort.15", fort15);
        Omitted = AdcircImport.Run(Folder.File("run"), CaseFile, overwrite: true).Omitted;
        return CaseReader.Read(CaseFile, []);
    }

    private protected Results Run(params string[] overrides) => Solver.Run(CaseFile, new(Folder.File("out"), null, true), ["output.formats=[]", .. overrides]);

    /// <summary>The message, without the folder's name.</summary>
    protected string Refusal(string changes) => Assert.Throws<InputException>(() => Import(changes)).Message.Replace(Folder.File("run") + "/", "");

    private protected static double At(Formula formula, double t = 0, double x = 0, double y = 0, double h = 0) =>
        formula.Value.Evaluate(name => name switch { "t" => t, "x" => x, "y" => y, _ => h });
}
