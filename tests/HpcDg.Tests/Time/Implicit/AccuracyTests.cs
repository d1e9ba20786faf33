using HpcDg.Tests.Support;

namespace HpcDg.Tests.Time.Implicit;

public class AccuracyTests
{
    [Theory]
    [InlineData("backward-euler", 1, 0, 0)]
    [InlineData("theta", 2, 0, 0)]
    [InlineData("tr-bdf2", 2, 0, 0)]
    [InlineData("imex", 2, 0, 0)]
    [InlineData("theta", 2, 0.5, 1)]
    [InlineData("tr-bdf2", 2, 0.5, 0)]
    [InlineData("tr-bdf2", 2, 0, 1)]
    [InlineData("imex", 2, 0.5, 1)]
    public void A_scheme_has_its_order_under_changing_boundaries_coefficients_and_nonlinear_sources(string scheme, int order, double gust, double decay)
    {
        Results[] runs = [.. new[] { 0.02, 0.01 }.Select(step =>
            Solver.Run(Samples.Quadratic, $"time.scheme={scheme}", $"time.dt={step}", $"constants.gust={gust}", $"constants.decay={decay}"))];
        Assert.InRange(Math.Log2(runs[0].Error("c") / runs[1].Error("c")), order - 0.15, order + 0.3);
        Assert.InRange(runs[1].Imbalance, 0, 1e-9);
        Assert.InRange(runs[1].Summary.Solver.Value.ResidualMax, 0, 1e-10);
        if (decay == 0) Assert.Equal(scheme is "tr-bdf2" or "imex" ? 200 : 100, runs[1].Summary.Solver.Value.Solves);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Theta_is_the_weight_of_the_new_state(double theta)
    {
        Results run = Solver.Run(Samples.Closed, "transport.diffusivity=0", "transport.species.c={ initial = 1, source = '-4 * c' }",
            "time.scheme=theta", $"time.theta={theta}", "time.dt=0.1");
        Assert.InRange(run.Departure("c", (1 - 0.4 * (1 - theta)) / (1 + 0.4 * theta)), 0, 1e-10);
    }

    [Theory]
    [InlineData("backward-euler")]
    [InlineData("tr-bdf2")]
    [InlineData("imex")]
    public void One_huge_step_damps_a_jump_to_its_mean_and_keeps_the_total(string scheme)
    {
        Results run = Solver.Run(Samples.Closed, $"time.scheme={scheme}", "time.end=2000", "time.dt=2000", "transport.species.c.initial=x > 0.5");
        Assert.InRange(run.Departure("c", 0.5), 0, 1e-3);
        Assert.InRange(run.Imbalance, 0, 1e-8);
    }

    [Theory]
    [InlineData("ip", 0, CellMix.Mixed)]
    [InlineData("ldg", 0, CellMix.Triangles)]
    [InlineData("cdg", 1, CellMix.Triangles)]
    public void A_steady_quadratic_is_found_exactly_with_no_end_given(string diffusion, double decay, CellMix mix)
    {
        using var mesh = new SkewedMesh(mix, 3);
        Results run = Solver.Run(Samples.Quadratic.Replace("time.end = 1", ""),
            [.. Samples.Steady, mesh.Override, $"space.diffusion={diffusion}", $"constants.decay={decay}", "space.order=3"]);
        Assert.InRange(run.Error("c"), 0, 1e-8);
        Assert.Equal([0], run.Series("time"));
        Assert.Equal(1 + 0.4 * 0.7, run.Series("inner.c")[0], 1e-8);
        Assert.Equal(run.Budget("c").Initial, run.Budget("c").Final);
        Assert.Equal(-run.Budget("c").Inflow, run.Budget("c").Sources, 1e-7);
        Assert.NotEqual(0, run.Budget("c").Sources, 1e-3);
    }

    [Fact]
    public void Steps_in_time_lead_to_a_steady_state_at_whose_start_the_Jacobian_is_singular()
    {
        Results run = Solver.Run(Samples.Closed, "time.steady=true", "transport.species.c={ source = '4 - c^2' }");
        Assert.InRange(run.Departure("c", 2), 0, 1e-9);
    }

    [Fact]
    public void Stiff_reactions_couple_their_species_and_leave_the_others_apart()
    {
        // A and B are at once in balance, 1 to 3, and only B is lost.
        Results run = Solver.Run(Samples.Closed, "time.scheme=tr-bdf2", "time.dt=0.002", "transport.species.A.initial=4", "transport.species.B={}",
            "transport.reactions=['A -> B : 3e7', 'B -> A : 1e7', 'B -> : 4']");
        Assert.InRange(run.Departure("A", Math.Exp(-0.3)), 0, 1e-5);
        Assert.InRange(run.Departure("B", 3 * Math.Exp(-0.3)), 0, 1e-5);
        Assert.InRange(run.Error("c"), 0, 1e-4);
    }

    [Fact]
    public void A_Jacobian_from_before_a_fast_reaction_stopped_does_not_freeze_the_species()
    {
        Results run = Solver.Run(Samples.Closed, "time.scheme=backward-euler", "time.dt=0.01",
            "transport.species.c={ initial = 1, source = '1 - if(t < 0.055, 1e14, 0) * (c^2 - 1)' }");
        Assert.InRange(run.Departure("c", 1.05), 0, 1e-8);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Shallow_water_and_its_tracers_take_steps_hundreds_of_times_the_explicit_one(bool linear)
    {
        Results run = Solver.Run(Samples.Bay, "time.scheme=tr-bdf2", "time.dt=1000", $"water.linear={(linear ? "true" : "false")}");
        Assert.Equal(0.5 * Math.Pow(Math.Sin(10.0 / 7), 2), run.Series("head.eta")[^1], 1e-3);
        Assert.InRange(run.Departure("uniform", 1), 0, 1e-8);
        Assert.InRange(run.Imbalance, 0, 1e-9);
        Assert.Empty(run.Record.Notes);
    }

    [Theory]
    [InlineData("imex")]
    [InlineData("tr-bdf2")]
    public void Tracers_in_moving_water_agree_with_an_explicit_run(string scheme)
    {
        string[] brief = ["time.end=40", "time.dt=0.5", "water.boundary.left.value=0.5 * sin(t / 30)^2", "output.stations.head=[120, 100]"];
        Results run = Solver.Run(Samples.Bay, [.. brief, $"time.scheme={scheme}"]);
        run.AssertStations(Solver.Run(Samples.Bay, [.. brief, "time.scheme=lsrk4"]).Stations, 2e-2);
        Assert.InRange(run.Departure("uniform", 1), 0, 1e-9);
        Assert.InRange(run.Imbalance, 0, 1e-9);
    }

    [Fact]
    public void A_river_settles_to_the_depth_of_Mannings_law()
    {
        double height = Math.Pow(0.03 * 2 / Math.Sqrt(1e-3), 0.6);
        Results run = Solver.Run(Samples.Bay, "time.steady=true", "water.depth=2 + x / 1000", "water.friction={ manning = 0.03 }",
            "water.boundary.left={ type = 'discharge', value = 600 }", $"water.boundary.right={{ type = 'elevation', value = {height - 3} }}");
        Assert.Equal(height - 2.99, run.Series("head.eta")[0], 1e-5);
        Assert.Equal(2 / height, run.Series("head.u")[0], 1e-5);
        Assert.InRange(run.Departure("dye", 0), 0, 1e-8);
    }
}
