using CsCheck;
using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Drying;

/// <summary>HPCDG_COASTS sets how many are drawn, for a longer search.</summary>
public class RandomCoastTests
{
    static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("HPCDG_COASTS") ?? "10");

    static readonly Gen<string[]> Storms = Gen.Select(
        Gen.OneOfConst("H * if(p + 0.3 * q < 0.4, 1, -9)", "H * (0.8 - 1.5 * p)", "H * exp(-30 * ((p - 0.3)^2 + (q - 0.2)^2))", "0.01 * H - depth", "-9 * H"),
        Gen.OneOfConst("manning=0", "manning=0.04", "quadratic=0.003", "quadratic=0.0025 * (1 + (H / 4 / h)^10)^0.033333"),
        Gen.OneOfConst(
            "type='wall'", "type='elevation', value='H * sin(7 * t / T)'", "type='radiation', value='0.5 * H * sin(7 * t / T)'",
            "type='discharge', value='0.2 * H * c * cos(4 * t / T) * W'"),
        Coast.Some(
            "water.initial.u=c * sin(5 * q + 1)", "water.wind_stress=['10 * H', 0]", "water.coriolis=0.3 / T", "transport.diffusivity=1e-3 * L * c",
            "water.viscosity=1e-3 * L * c", "water.min_depth=0.02 * H", "time.splitting=strang"),
        Gen.OneOfConst("time.local=false", "time.local=false", "time.local=true", "time.scheme=lsrk4"))
        .Select((eta, friction, left, more, steps) =>
            (string[])[$"water.initial.eta={eta}", $"water.friction.{friction}", $"water.boundary.left={{{left}}}", steps, .. more]);

    [Fact]
    public void A_lake_stays_at_rest() => Coast.Any.Check(Count, coast =>
    {
        using var folder = new TemporaryFolder();
        Results run = Solver.Run(
            coast.Write(folder), new RunRequest(folder.File("out"), null, false),
            [.. coast.Options, "water.boundary={left={type='elevation', value=0}, right.type='radiation'}", "transport.diffusivity=1e-3 * L * c"]);
        if (run.Budget("water").Initial == 0) return;
        Assert.InRange(run.Departure("eta", 0), 0, 1e-12 * coast.Scale);
        Assert.InRange(Math.Max(run.Departure("u", 0), run.Departure("v", 0)), 0, 1e-11 * Math.Sqrt(coast.Scale));
        Assert.InRange(run.Departure("salt", 35), 0, 1e-9);
    });

    [Fact]
    public void A_flood_keeps_what_it_carries_and_neither_overdraws_nor_stalls() => Gen.Select(Coast.Any, Storms).Check(Count, (coast, storm) =>
    {
        using var folder = new TemporaryFolder();
        string[] overrides =
        [
            .. coast.Options, $"constants.W={(coast.Shape == "interval" ? "1" : "L")}", .. storm,
            "transport.species.dye.initial=0.5 + 0.5 * cos(3 * p + q)", "transport.species.spent.initial=0", "transport.reactions=['dye -> spent : p / T']",
        ];
        if (coast.Order.Length > 1) overrides = [.. overrides, "space.integration=quadrature"];
        Case settings = CaseReader.Read(coast.Write(folder), overrides);
        using var simulation = new Simulation(settings, new SingleRank(), _ => { });
        (var ledger, var solution, double end) = (new Ledger(simulation.Equations, isBox: false), (DgSolution)simulation.Solution, settings.Time.End);

        // Water that moves as fast as the relief's waves takes about 15 (N + 1)(N + 2) steps to cross, and diffusion asks for more.
        (double lowest, int order) = (0, simulation.Space.HighestDegree);
        while (simulation.Stepper.Time < end)
        {
            simulation.Stepper.Advance(end);
            lowest = Math.Min(lowest, LeastHeight(solution));
            Assert.InRange(simulation.Stepper.Steps, 0, 120 * (order + 1) * (order + 2));
        }
        Assert.InRange(lowest / coast.Scale, storm.Contains("time.scheme=lsrk4") ? -1e-2 : -1e-4, 0);
        Assert.All(ledger.Budgets(), budget => Assert.InRange(budget.Residual, 0, 1e-9));
        if (simulation.Statistics() is not [_, _, _, { Mean: not double.NaN } salt, var dye, _]) return;
        Assert.All([salt.Min, salt.Max], value => Assert.InRange(value, 35 - 1e-8, 35 + 1e-8));
        Assert.All([dye.Min, dye.Max], value => Assert.InRange(value, -0.5, 1.5));
    });

    /// <summary>The least volume of any element, over its area.</summary>
    static unsafe double LeastHeight(DgSolution solution)
    {
        (Wetness wetness, double least) = (solution.Flow.Wetness, double.MaxValue);
        foreach (Batch batch in solution.Space.Batches)
        {
            wetness.Contents(batch, solution.State.Of(batch), wetness.Of(batch, solution.State.Of(batch)).Shore, solution.Work.Values);
            for (int lane = 0; lane < batch.Count; lane++) least = Math.Min(least, solution.Work.Values[0][lane] / wetness.Soundings.Area[lane]);
        }
        return least;
    }
}
