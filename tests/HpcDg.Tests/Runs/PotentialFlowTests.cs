using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public class PotentialFlowTests
{
    /// <summary>
    /// Flow past a cylinder that lies below the mesh. It crosses x = 0 squarely, so that side is not named.
    /// A tracer that is constant along the exact streamlines changes only by the error of the computed ones.
    /// </summary>
    const string Cylinder = """
        definitions.psi = "y - y / (x^2 + y^2)"
        mesh.grid = { x = [0, 1], y = [1, 2], cells = [4, 4] }
        time.end = 0.5
        transport.streamfunction.potential = { bottom = "psi", top = "psi", right = "psi" }
        transport.species.c = { initial = "psi", exact = "psi" }
        output.stations.a = [0.4, 1.3]
        """;

    [Theory]
    [InlineData("triangle", 1)]
    [InlineData("triangle", 3)]
    [InlineData("quad", 2)]
    public void The_flow_past_a_cylinder_keeps_the_order_of_its_tracer(string shape, int order)
    {
        string[] method = [$"mesh.grid.shape={shape}", $"space.order={order}"];
        double coarse = Solver.Run(Cylinder, method).Error("c"), fine = Solver.Run(Cylinder, [.. method, "mesh.refine=1"]).Error("c");
        Assert.InRange(Math.Log2(coarse / fine), order + 0.7, order + 1.5);
    }

    [Fact]
    public void Its_speed_and_direction_are_those_of_the_exact_streamfunction()
    {
        string[] front = ["space.order=4", "transport.species.c.initial=x", "time.dt=0.005"];
        Solver.Run(Cylinder, front).AssertStations(Solver.Run(Cylinder, [.. front, "transport.streamfunction=psi"]).Stations, 1e-5);
    }

    [Fact]
    public void Over_the_seamount_a_uniform_tracer_stays_uniform_and_nothing_crosses_a_wall()
    {
        Results run = Examples.Run("seamount", "space.order=1", "time.end=6", "transport.species.dye={initial=1,inflow=1e6}");
        Assert.InRange(run.Departure("dye", from: 1), 0, 1e-11);
        Assert.Equal(0, run.Budget("dye").Inflow);
    }

    [Fact]
    public void Ranks_and_a_restart_change_no_bit_and_a_restart_keeps_the_flow()
    {
        using var folder = new TemporaryFolder();
        string text = $"{Cylinder}\noutput.every = 0.25", file = folder.Write("cylinder.toml", text), results = folder.File("out");
        Hpcdg.RunCase(3, file, results, "time.end=0.25").Expect(0);
        var restart = new RunRequest(results, "latest", false);
        Assert.Contains("transport.streamfunction", Assert.Throws<InputException>(() =>
            Solver.Run(file, restart, "transport.streamfunction.potential.top=2")).Message);
        Assert.Equal(Solver.Run(text).Stations, Solver.Run(file, restart).Stations);
    }

    [Theory]
    [InlineData("transport.streamfunction.potential={}", "needs the streamfunction on a boundary")]
    [InlineData("transport.streamfunction.potential.tpo=1", "unknown boundary 'tpo'")]
    [InlineData("transport.streamfunction.potential.top=t", "depends on 't'")]
    [InlineData("transport.streamfunction.potential.top=1/x", "on 'top' is not finite at (0, 2)")]
    [InlineData("transport.species.c.source=u*c", "depends on 'u'")]
    public void A_flow_that_cannot_be_found_or_used_is_refused(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Run(Cylinder, change)).Message);
}
