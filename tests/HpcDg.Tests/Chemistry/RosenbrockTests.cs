using System.Runtime.Intrinsics;
using CsCheck;
using HpcDg.Numerics;
using HpcDg.Numerics.Sums;
using HpcDg.Physics.Chemistry;
using HpcDg.Tests.Support;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Tests.Chemistry;

public sealed unsafe class RosenbrockTests : IDisposable
{
    static readonly Lanes Every = Lanes.AllBitsSet;

    readonly Arena arena = new();

    public void Dispose() => arena.Dispose();

    /// <summary>A = cos t and B = sin t, by equations in which time, and each species, enter nonlinearly.</summary>
    [Fact]
    public void A_step_is_of_order_four_and_its_estimate_of_order_three()
    {
        Network network = Networks.OfSources("-B + A * (1 - A^2 - B^2) + exp(B) - exp(sin(t))", "A + cos(t)^3 * sin(t) - A^3 * B");
        var method = new Rodas(network, new(network, arena), arena);
        Lanes step = Vector512.Create<double>([.. Enumerable.Range(2, Width).Select(k => Math.Pow(2, -k))]);
        method.Step(arena.Copy([All(Math.Cos(1)), All(Math.Sin(1))]), All(1), step, All(2));

        double Error(int lane) => double.Hypot(method.Result[0][lane] - Math.Cos(1 + step[lane]), method.Result[1][lane] - Math.Sin(1 + step[lane]));
        double Estimate(int lane) => double.Hypot(method.Error[0][lane], method.Error[1][lane]);
        Assert.InRange(Math.Log2(Error(4) / Error(5)), 4.9, 5.4);
        Assert.InRange(Math.Log2(Estimate(4) / Estimate(5)), 3.9, 4.1);
    }

    [Fact]
    public void A_stage_solves_the_system_of_the_exact_Jacobian() =>
        Gen.Select(Networks.Random, Gen.Double[0.1, 1].Array[Networks.Size]).Check(15, SolvesAStage);

    void SolvesAStage(Network network, double[] at)
    {
        const double Shift = 1e5, Time = 0.1, X = 0.4;
        var functions = new RateFunctions(network, arena);
        var system = new StageSystem(network, functions, arena);
        Lanes* state = arena.Copy<Lanes>([.. at.Select(All)]);
        functions.SetSurroundings(arena.Copy([All(X)]));
        functions.SetTime(All(Time));
        functions.WriteSlopes(All(Time), state, system.Slopes);
        functions.WriteRates(state, system.Rates);
        system.Factor(All(Shift));
        system.Solve();

        // shift x - J x = f, with J x by central differences.
        double[] x = [.. Enumerable.Range(0, at.Length).Select(i => system.Unknowns[i][0])];
        double nudge = 1e-5 / x.Max(Math.Abs);
        double[] f = Change(0), ahead = Change(nudge), behind = Change(-nudge);
        for (int i = 0; i < x.Length; i++) Assert.Equal(f[i], Shift * x[i] - (ahead[i] - behind[i]) / (2 * nudge), 1e-7 * f.Max(Math.Abs));

        double[] Change(double along)
        {
            double[] change = new double[x.Length];
            foreach (Process process in network.Processes)
            {
                double rate = process.Rate.Evaluate(name => name switch { "t" => Time, "x" => X, _ => at[name[0] - 'A'] + along * x[name[0] - 'A'] });
                foreach ((int species, double share) in process.Changes) change[species] += share * rate;
            }
            return change;
        }
    }

    [Fact]
    public void Sums_read_from_tables_agree_with_compiled_ones() =>
        Gen.Select(Gen.Int[0, 9], Gen.Select(Gen.OneOfConst(1, -1, 0.3), Gen.Int[0, 9]).Array[1, 30], Gen.Select(Gen.Int[0, 9], Gen.Int[0, 9]).Array[0, 20])
            .Array[1, 30].Check(10, rows =>
            {
                Sum[] sums =
                    [.. rows.Select((row, k) => new Sum(10 + k, row.Item2, row.Item3) { Times = k % 3 == 1 ? row.Item1 : null, Inverts = k % 3 == 2 })];
                Lanes[] start = [.. Enumerable.Range(1, 40).Select(k => All(Math.Sqrt(k + 0.1)))];
                Lanes* compiled = arena.Copy<Lanes>(start), read = arena.Copy<Lanes>(start);
                new SumProgram(sums, compiles: true).Run(compiled);
                new SumProgram(sums, compiles: false).Run(read);
                for (int k = 0; k < start.Length; k++) Assert.Equal(1, read[k][0] / compiled[k][0], 1e-11);
            });

    [Fact]
    public void The_hub_of_a_star_is_eliminated_late_so_that_nothing_fills_in()
    {
        EliminationPlan plan = EliminationPlan.Of(50, Enumerable.Range(1, 49).SelectMany(k => new[] { (0, k), (k, 0) }), 1000);
        Assert.Equal(2 * 49, plan.Lower.Concat(plan.Upper).Sum(row => row.Length));
    }

    [Fact]
    public void A_lane_keeps_its_molecules_and_has_the_same_bits_beside_any_others() =>
        Gen.Select(Networks.Random, Gen.Double[-0.05, 1].Array[Networks.Size + 1].Array[Width]).Check(15, (network, points) =>
        {
            var integrator = new Rosenbrock(network, new(1e-4, null), arena);
            double[][] together = Advance(points);
            foreach ((double[] start, double[] end) in points.Zip(together))
            {
                Assert.Equal(end, Advance([.. points.Select(_ => start)])[3]);
                Assert.Equal(start[1..].Sum(), end.Sum(), 1e-13);
                Assert.InRange(end.Min(), -0.05 * Networks.Size, 9);
            }

            double[][] Advance(double[][] lanes)
            {
                Lanes* values = arena.Copy<Lanes>([.. lanes[0].Select((_, k) => Vector512.Create<double>([.. lanes.Select(point => point[k])]))]);
                integrator.SetSurroundings(values);
                Assert.False(Any(integrator.Advance(values + 1, 0, 1, Every)));
                return [.. lanes.Select((_, lane) => Enumerable.Range(1, Networks.Size).Select(k => values[k][lane]).ToArray())];
            }
        });

    [Theory]
    [InlineData("if(t > 7000, if(t < 7001, 1, 0), 0)", 1)]
    [InlineData("abs(t - 3333) < 0.5", 1)]
    [InlineData("mod(t, 1000) > 999", 10)]
    [InlineData("exp(-(t - 6100)^2)", 1.7724538509055159)]
    [InlineData("max(0, sin(2 * pi * (t + 450 + x) / 625))", 1e4 / Math.PI)]
    [InlineData("t > 9000 + x", 700)]
    public void No_pulse_is_passed_over_in_one_long_interval(string source, double integral) =>
        Assert.Equal(1, End(Networks.OfSources(source), 1e4, [0])[0] / integral, 1e-6);

    [Fact]
    public void A_seed_far_below_the_tolerance_still_takes_over() =>
        Assert.Equal(1, End(Networks.OfSources("-1e9 * A * B", "1e9 * A * B"), 1, [1, 1e-30])[1], 1e-9);

    [Fact]
    public void A_fast_equilibrium_keeps_its_sum_to_rounding()
    {
        double[] end = End(Networks.OfSources("3e10 * B - 1e10 * A - A * A", "1e10 * A - 3e10 * B + 0.1 * C", "A * A - 0.1 * C"), 1000, [1, 0, 0]);
        Assert.Equal(1, end.Sum(), 1e-14);
        Assert.Equal(3, end[0] / end[1], 1e-6);
        Assert.Equal(10, end[2] / (end[0] * end[0]), 1e-5);
    }

    double[] End(Network network, double time, double[] start)
    {
        var integrator = new Rosenbrock(network, new(1e-8, null), arena);
        Lanes* state = arena.Copy<Lanes>([.. start.Select(All)]);
        integrator.SetSurroundings(arena.Copy([All(300)]));
        Assert.False(Any(integrator.Advance(state, 0, time, Every)));
        return [.. start.Select((_, k) => state[k][0])];
    }
}
