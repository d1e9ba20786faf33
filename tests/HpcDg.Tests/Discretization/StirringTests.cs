using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization;

public class StirringTests
{
    /// <summary>The bay empties through an inlet that the mesh does not resolve. Unstirred, the dye there grows a hundred million times.</summary>
    [DataFact]
    public void A_tracer_stays_bounded_in_an_unresolved_jet()
    {
        Results results = Solver.Run($$"""
            mesh = { file = '{{ReferenceData.File("shinnecock/fort.14")}}', projection = { lon = -72.43, lat = 40.66 } }
            definitions.north = "y - 4546200"
            space.order = "if(max(abs(x + 4100) - 700, abs(north - 300) - 900) < 0, 3, 0)"
            time.end = 4000
            output.formats = []
            transport.species.dye.initial = "sin(x / 150) * cos(y / 170)"

            [water]
            depth = "max(depth, 1)"
            coriolis = "2 * 7.29212e-5 * sin(lat * pi / 180)"
            friction.quadratic = "0.0025 * (1 + (1 / h)^10)^0.033333"
            initial.eta = "0.45 * (1 + tanh((north - 0.35 * (x + 4000)) / 300)) * exp(-(north / 20000)^2)"
            boundary.open1 = { type = "elevation", value = 0 }
            """);
        Assert.InRange(results.Departure("dye", from: 0), 0, 1.1);
        Assert.InRange(results.Imbalance, 0, 1e-10);
    }
}
