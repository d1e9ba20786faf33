using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

/// <summary>Sample cases, and a folder to read them from.</summary>
public abstract class CaseFixture : IDisposable
{
    protected const string Basin = """
        [mesh]
        grid = { x = [0, 2], y = [0, 1], cells = [4, 2] }
        [time]
        end = 10
        [water]
        depth = 5

        """;

    protected const string Stream = """
        [mesh]
        grid = { x = [0, 2], y = [0, 1], cells = [4, 2] }
        [time]
        end = 10
        [transport]
        velocity = [1, "x"]
        [transport.species.A]
        [transport.species.B]
        [transport.species.E2]

        """;

    protected const string Estuary = """
        title = "Ría \"alta\""
        [constants]
        day = "24 * hour"
        hour = 3600
        [definitions]
        plume = "exp(-r2)"
        r2 = "(lon + 8)^2 + (lat - 42)^2 + z"
        [mesh]
        file = "meshes/ria.14"
        projection = { lon = -8, lat = 42 }
        periodic = [["north", 3]]
        refine = 1
        [space]
        order = "if(lon < -8, 1, 3)"
        integration = "quadrature-free"
        form = "strong"
        flux = "rusanov"
        filter = { order = 8, cutoff = 0.5 }
        [time]
        start = "-hour"
        end = "2 * day"
        scheme = "ssprk3"
        dt = 2.5
        [water]
        gravity = 9.8
        depth = "max(depth, 1)"
        coriolis = 1e-4
        friction = { manning = "0.02 + 0.001 * salt / h" }
        wind_stress = ["0.1 * t / day", 0]
        initial = { u = 0.25 }
        exact.eta = "plume"
        [water.boundary.open1]
        type = "elevation"
        tides = "tides.csv"
        ramp = "tanh(t / day)"
        [water.boundary.river]
        type = "discharge"
        value = 40
        [transport]
        reactions = [
          "salt + dye -> : 0.5",
          "-> 2 dye : plume",
        ]
        [transport.species.salt]
        initial = 35
        boundary.river = { value = 0 }
        [transport.species.dye]
        source = "u * plume"
        [output]
        every = "hour"
        stations = { "quay, north" = [-8, 43], bar = ["-8 + 1", 0] }
        [checkpoint]
        every = "day"

        """;

    protected const string Tides = """
        constituent,omega_rad_s,nodal_factor,equilibrium_arg_deg,node,amplitude_m,phase_deg
        M2,1.4e-4,1.02,90,7,0.5,180
        K1,7.3e-5,0.9,45,7,0.1,0
        K1,7.3e-5,0.9,45,3,0.2,-90
        M2,1.4e-4,1.02,90,3,0.6,360

        """;

    protected CaseFixture() => Folder.Write("tides.csv", Tides);

    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Case Read(string text, params string[] overrides) => CaseReader.Read(Folder.Write("case.toml", text), overrides);

    /// <summary>The message, without the folder's name.</summary>
    protected string Refusal(string text, params string[] overrides) =>
        Assert.Throws<InputException>(() => Read(text, overrides)).Message.Replace(Folder.Root + "/", "");
}
