using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;

namespace HpcDg.Tests.Cases;

public class ThreeDimensionsTests : CaseFixture
{
    const string Block = """
        mesh.grid = { x = [0, 2], y = [0, 1], z = [-3, 0], cells = [4, 2, 3], periodic = ["z"] }
        time.end = 1
        transport.velocity = [1, 2, "3 * z"]
        transport.species.A.source = "10 * w"
        output.stations.p = [1, 0.5, -2]

        """;

    [Fact]
    public void A_grid_with_z_holds_hexahedra_for_spectral_elements()
    {
        Case read = Read(Block);
        Assert.Equal(new Grid(new(0, 2, 4, false), new(0, 1, 2, false), Shape.Hex, new(-3, 0, 3, true)), read.Mesh.Source.Grid);
        Assert.Equal((Method.Sem, -2), (read.Space.Method, read.Output.Stations[0].Z));
        Assert.Equal(read.Identity, Read(Block, "mesh.grid.shape=quad").Identity);
    }

    [Theory]
    [InlineData("title=plain", 60)]
    [InlineData("constants.w=7", 70)]
    [InlineData("transport.species.w.initial=1", 20)]
    [InlineData("transport.streamfunction=x*y*z", 0)]
    public void W_is_the_velocity_along_z_unless_the_case_declares_it(string change, double source)
    {
        Case read = Read(Block, change);
        Problem problem = new ProblemBuilder(read, Mesh.Load(read.Mesh.Source)).Build();
        Assert.Equal(source, problem.Species[0].Rate.Evaluate(_ => 2));
    }

    [Theory]
    [InlineData(Block, "space.method=dg", "space.method = \"dg\" works in one and two dimensions")]
    [InlineData(Block, "water.depth=1", "takes no grid with z")]
    [InlineData(Block, "mesh.grid.shape=triangle", "\"hex\" or \"quad\" in a grid with 'z'")]
    [InlineData(Block, "mesh.grid.cells=[4,2]", "three whole numbers")]
    [InlineData(Block, "transport.velocity=[1,2]", "three numbers or formulas")]
    [InlineData(Block, "transport.streamfunction.potential.top=1", "potential flow in three dimensions")]
    [InlineData(Block, "transport.species.A.initial=w", "may depend only on place and t")]
    [InlineData(Block, "output.stations.q=[1,0]", "three numbers, [x, y, z]")]
    [InlineData(Stream, "mesh.grid.shape=hex", "needs the key 'z'")]
    [InlineData(Stream, "mesh.grid.periodic=['z']", "needs the key 'z'")]
    [InlineData(Stream, "mesh.grid={x=[0,1],z=[0,1],cells=2}", "needs the key 'y'")]
    [InlineData(Stream, "transport.species.A.source=w", "depends on 'w', which needs a grid with z")]
    public void What_does_not_fit_the_number_of_axes_is_refused(string text, string change, string cause) => Assert.Contains(cause, Refusal(text, change));
}
