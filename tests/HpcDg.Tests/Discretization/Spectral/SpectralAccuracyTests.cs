using HpcDg.Tests.Support;

namespace HpcDg.Tests.Discretization.Spectral;

public class SpectralAccuracyTests
{
    [Theory]
    [InlineData(1, 1, 16)]
    [InlineData(1, 4, 8)]
    [InlineData(2, 2, 6)]
    [InlineData(2, 3, 4)]
    [InlineData(3, 2, 4)]
    public void The_error_falls_as_the_power_N_plus_one_of_the_cell(int dimension, int order, int cells) =>
        Assert.InRange(Math.Log2(Waves.Run(dimension, cells, order).Error("c") / Waves.Run(dimension, 2 * cells, order).Error("c")), order + 0.8, order + 1.5);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_error_falls_exponentially_with_the_order(int dimension)
    {
        double[] errors = [.. ((int[])[3, 6, 9]).Select(order => Waves.Run(dimension, 2, order, "time.end=0.01").Error("c"))];
        Assert.InRange(errors[1], 0, errors[0] / 200);
        Assert.InRange(errors[2], 0, errors[1] / 200);
    }

    [Fact]
    public void Quads_that_are_no_parallelograms_keep_the_order_and_the_budget()
    {
        using SkewedMesh coarse = new(CellMix.Quads, 4), fine = new(CellMix.Quads, 8);
        (Results rough, Results smooth) = (Waves.Run(2, 1, 3, coarse.Override), Waves.Run(2, 1, 3, fine.Override));
        Assert.InRange(Math.Log2(rough.Error("c") / smooth.Error("c")), 3.7, 4.6);
        Assert.InRange(smooth.Imbalance, 0, 1e-13);
    }

    /// <summary>The truth is c = exp(-t) sin(x exp(-t)), which the flow u = x thins as it stretches it.</summary>
    [Fact]
    public void A_flow_that_diverges_dilutes() => Assert.InRange(
        Waves.Run(2, 3, 7, "transport.velocity=['x',0]", "constants.kappa=0", "transport.reactions=[]", "definitions.wave=exp(-t) * sin(x * exp(-t))")
            .Error("c"),
        0, 1e-9);

    [Fact]
    public void A_diffusivity_that_jumps_at_a_face_is_taken_on_each_side_of_it()
    {
        Results run = Solver.Run("""
            mesh.grid = { x = [0, 1], cells = 4 }
            space.method = "sem"
            time.steady = true
            transport.diffusivity = "if(x < 0.5, 1, 3)"
            transport.species.c = { exact = "if(x < 0.5, 3 * x, 1 + x)", boundary = { left.value = 0, right.flux = 3 } }
            """);
        Assert.InRange(run.Error("c"), 0, 1e-10);
    }

    [Fact]
    public void A_grid_that_is_one_periodic_cell_across_gives_what_its_repetition_gives()
    {
        const string Case = """
            space.order = 5
            time = { end = 0.1, dt = 0.002 }
            transport = { velocity = [1, -0.5, 0.3], diffusivity = 0.01, species.c.initial = "exp(sin(2 * pi * x) * cos(2 * pi * (y - z)))" }
            output.stations = { corner = [0, 0, 0], inside = [0.3, 0.6, 0.8] }
            """;
        static string Grid(int n) => $"mesh.grid={{x=[0,{n}],y=[0,{n}],z=[0,{n}],cells=[{n},{n},{n}],periodic=['x','y','z']}}";
        Results one = Solver.Run(Case, Grid(1));
        one.AssertStations(Solver.Run(Case, Grid(2)).Stations, tolerance: 1e-11);
        Assert.Equal(5 * 5 * 5, one.Summary.Nodes);
    }

    [Theory]
    [InlineData("time.splitting=none")]
    [InlineData("time={end=150,dt=0.25,scheme='theta',splitting='strang'}")]
    public void The_dimer_keeps_its_atoms_and_settles_at_the_ratio_of_its_constants(string scheme)
    {
        Results run = Examples.Run("dimer", "space.order=3", "time.end=150", "output.every=150", scheme);
        double atoms = run.Budget("A").Initial + 2 * run.Budget("A2").Initial;
        Assert.Equal(atoms, run.Budget("A").Final + 2 * run.Budget("A2").Final, 1e-12 * atoms);
        Assert.Equal(0.25, run["A2"].Mean / Math.Pow(run["A"].Mean, 2), 1e-5);
    }
}
