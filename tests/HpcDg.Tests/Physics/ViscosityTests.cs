using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Tests.Physics;

public class ViscosityTests
{
    /// <summary>Taylor and Green's vortex, which slips along the walls.</summary>
    const string Vortex = """
        definitions = { fade = "exp(-2 * pi^2 * 0.05 * t)", U = "sin(pi * x) * cos(pi * y) * fade", V = "-cos(pi * x) * sin(pi * y) * fade" }
        mesh.grid = { x = [0, 1], y = [0, 1], cells = [3, 3] }
        time.end = 0.1
        water = { gravity = 1, depth = 2, linear = true, viscosity = 0.05, initial = { u = "U", v = "V" }, exact = { eta = 0, u = "U", v = "V" } }
        """;

    /// <summary>A shear flow that fades over a bed of depth e^y.</summary>
    const string Shear = """
        definitions.U = "exp(-y / 2 - 0.05 * (pi^2 + 0.25) * t) * (cos(pi * y) + sin(pi * y) / (2 * pi)) / 2"
        time.end = 0.1
        [water]
        gravity = 1
        depth = "exp(y)"
        viscosity = 0.05
        initial.u = "U"
        exact = { eta = 0, u = "U", v = 0 }
        boundary = { left.type = "exact", right.type = "exact" }
        """;

    [Theory]
    [InlineData(Vortex, CellMix.Triangles, 1, "space.form=weak")]
    [InlineData(Vortex, CellMix.Triangles, 2, "space.integration=quadrature-free")]
    [InlineData(Vortex, CellMix.Quads, 3, "space.form=strong")]
    [InlineData(Vortex, CellMix.Mixed, 2, "space.order=if(x < 0.5, 2, 4)")]
    [InlineData(Shear, CellMix.Mixed, 2, "space.form=weak")]
    [InlineData(Shear, CellMix.Triangles, 3, "space.form=weak")]
    public void The_error_falls_at_more_than_the_order_and_a_half(string text, CellMix mix, int order, string choice)
    {
        double Error(int cells)
        {
            using var mesh = new SkewedMesh(mix, cells);
            return Solver.Run(text, mesh.Override, $"space.order={order}", choice).Error("u");
        }
        Assert.InRange(Math.Log2(Error(4) / Error(8)), order + 0.5, order + 2);
    }

    [Theory]
    [InlineData("time={ end = 0.1, scheme = 'tr-bdf2', dt = 0.02 }")]
    [InlineData("time.scheme=imex")]
    public void Schemes_that_solve_have_it_too(string scheme) => Assert.InRange(Solver.Run(Vortex, "space.order=4", scheme).Error("u"), 0, 2e-4);

    /// <summary>The viscosity doubles in the course of the run, so the current fades as it would at the mean.</summary>
    [Theory]
    [InlineData(0, 64, 0.02)]
    [InlineData(4, 4, 1e-4)]
    public void On_intervals_it_slows_a_current_across_them(int order, int cells, double error) => Assert.InRange(
        Solver.Run($$"""
            mesh.grid = { x = [0, 1], cells = {{cells}} }
            space.order = {{order}}
            time.end = 1
            water = { depth = 1, viscosity = "0.02 * (1 + t)", initial.v = "cos(pi * x)", exact.v = "cos(pi * x) * exp(-0.03 * pi^2)" }
            """).Error("v"), 0, error);

    /// <summary>Without gravity, the rates of linear water are those of viscosity alone.</summary>
    [Theory]
    [InlineData(CellMix.Triangles, "1", "1", 0.5)]
    [InlineData(CellMix.Quads, "2", "1", 0.15)]
    [InlineData(CellMix.Mixed, "if(x < 0.5, 1, 3)", "exp(5 * sin(4 * x + 3 * y)) + 1", 0.02)]
    public void No_mode_grows_or_swings_and_none_is_faster_than_the_step_allows(CellMix mix, string order, string depth, double share)
    {
        using var folder = new TemporaryFolder();
        using var mesh = new SkewedMesh(mix, 2);
        string[] keys = [mesh.Override, $"space.order={order}", $"water.depth={depth}", "water.gravity=1e-40", "water.viscosity=1"];
        using var simulation = new Simulation(CaseReader.Read(folder.Write("case.toml", Vortex), keys), new SingleRank(), _ => { });
        var solution = (DgSolution)simulation.Solution;
        BatchLayout layout = solution.Space.Layout;
        (Field state, Field rates) = (solution.Space.NewField(3), solution.Space.NewField(3));
        (int Slot, int Variable)[] unknowns =
        [
            .. from element in Enumerable.Range(0, layout.Mesh.Count)
               from node in Enumerable.Range(0, layout.BatchOf(element).Operator.Nodes)
               from variable in (int[])[1, 2]
               select (layout.Slot(element, node), variable),
        ];
        unsafe ref double Value(Field field, int k) => ref field.At(unknowns[k].Slot)[8 * unknowns[k].Variable];

        Matrix<double> matrix = Matrix<double>.Build.Dense(unknowns.Length, unknowns.Length);
        for (int column = 0; column < unknowns.Length; column++)
        {
            Value(state, column) = 1;
            simulation.Equations.Evaluate(0, state, rates);
            Value(state, column) = 0;
            for (int row = 0; row < unknowns.Length; row++) matrix[row, column] = -Value(rates, row);
        }
        var decays = matrix.Evd().EigenValues;
        Assert.All(decays, decay => Assert.True(decay.Real > 0 && Math.Abs(decay.Imaginary) < 1e-6, $"{decay}"));
        Assert.InRange(decays.Max(decay => decay.Real) / simulation.Stepper.Rates.Waves, share, 1);
    }

    [Fact]
    public void Beside_a_moving_shore_it_calms_the_water_and_keeps_the_step()
    {
        const string Bowl = """
            mesh.grid = { x = [-1, 1], y = [-1, 1], cells = [10, 10], shape = "triangle" }
            time = { end = 3, local = false }
            water = { gravity = 1, depth = "0.7 - x^2 - y^2", initial = { eta = "0.1 * x", u = "0.2 * sin(8 * y)" } }
            """;
        (Results free, Results viscous) = (Solver.Run(Bowl), Solver.Run(Bowl, "water.viscosity=0.002"));
        Assert.InRange(viscous.Departure("u", 0), 0, free.Departure("u", 0));
        Assert.InRange(viscous.Summary.Steps, 0, 2 * free.Summary.Steps);
        Assert.InRange(viscous.Imbalance, 0, 1e-13);
    }

    [Fact]
    public void A_negative_viscosity_is_named()
    {
        Assert.Contains("water.viscosity is negative", Assert.Throws<InputException>(() => Solver.Run(Vortex, "water.viscosity=x - 0.5")).Message);
        Assert.Contains("viscosity is negative", Assert.Throws<RunFailedException>(() => Solver.Run(Vortex, "water.viscosity=0.05 - t")).Message);
    }

    [Fact]
    public void A_step_allocates_nothing() => Assert.InRange(Solver.Run(Vortex).Record.AllocatingSteps, 0, 2);
}
