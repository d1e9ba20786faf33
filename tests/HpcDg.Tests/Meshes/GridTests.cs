using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

public class GridTests
{
    [Fact]
    public void Each_side_has_its_name()
    {
        Mesh mesh = Mesh.Load(GridOf(3, 2, Shape.Triangle));
        Assert.Equal((12L, 0L, false), (mesh.Count, mesh.Quads, mesh.HasDepth));
        Assert.Equal("left:2 right:2 bottom:3 top:3", mesh.Whole().BoundaryCounts());
        Assert.All(mesh.BoundarySegments("right"), edge => Assert.True(edge.From.X == 2 && edge.To.X == 2 && edge.From.Y < edge.To.Y));
        Assert.All(mesh.BoundarySegments("bottom"), edge => Assert.True(edge.From.Y == 0.1 && edge.To.Y == 0.1));
        Assert.Empty(mesh.Notes);
    }

    [Fact]
    public void A_periodic_cell_is_its_own_neighbour()
    {
        Mesh mesh = Mesh.Load(GridOf(1, 1, Shape.Quad, periodicX: true));
        Assert.Equal(["bottom", "top"], mesh.BoundaryNames);
        Assert.Equal(new FaceLink(0, 0, 0, 3), mesh.Whole().Across(0, 1));
    }

    [Theory]
    [InlineData(Shape.Interval, false, 13)]
    [InlineData(Shape.Interval, true, 12)]
    [InlineData(Shape.Triangle, false, 13 * 5)]
    [InlineData(Shape.Triangle, true, 12 * 4)]
    [InlineData(Shape.Quad, true, 12 * 4)]
    internal void Joined_corners_are_one_vertex_on_any_rank(Shape shape, bool periodic, int vertices)
    {
        var grid = new Grid(new(-1000, 1e-3, 3, periodic), shape == Shape.Interval ? default : new(0, 500, 1, periodic), shape);
        MeshPart[] parts = Mesh.Load(new(Case) { Grid = grid, Refine = 2 }).Split(3);
        IEnumerable<long> numbers = parts.SelectMany(part => part.Faces().Select(at => part.VertexNumber(at.Element, at.Face)));
        Assert.Equal(vertices, numbers.Distinct().Count());
    }

    [Fact]
    public void A_periodic_side_takes_no_condition() => Assert.StartsWith(
        "case.toml:3: the boundary 'right' is periodic",
        Assert.Throws<InputException>(() => Mesh.Load(GridOf(2, 2, Shape.Quad, periodicX: true), new HashSet<string> { "right" })).Message);

    [Theory]
    [InlineData(int.MaxValue, int.MaxValue, 0, "more than 1e12 cells")]
    [InlineData(1, 1, int.MaxValue, "more than 1e12 cells")]
    [InlineData(25_001, 5000, 0, "a rank would hold more than 250000000 cells")]
    [InlineData(1, 1, 14, "a rank would hold more than 250000000 cells")]
    public void Too_many_cells_are_refused_before_they_are_made(int nx, int ny, int refine, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Mesh.Load(GridOf(nx, ny, Shape.Triangle) with { Refine = refine }).Whole()).Message);

    [Fact]
    public void Children_lie_in_their_parent_and_keep_its_corners()
    {
        foreach (Shape shape in (Shape[])[Shape.Triangle, Shape.Quad])
        {
            MeshPart coarse = Mesh.Load(GridOf(3, 2, shape)).Whole(), fine = Mesh.Load(GridOf(3, 2, shape) with { Refine = 1 }).Whole();
            Assert.Equal("left:4 right:4 bottom:6 top:6", fine.BoundaryCounts());
            for (int child = 0; child < fine.Count; child++)
            {
                Vertex centre = fine.At(child, shape.Centre);
                int parent = PointLocator.Locate(coarse, [(centre.X, centre.Y)])[0].Value.Element, k = (int)fine.Number(child) % 4;
                Assert.Equal(coarse.Number(parent), fine.Number(child) / 4);
                if (k < shape.Corners) Assert.Equal(coarse.Corner(parent, k), fine.Corner(child, k));
            }
        }
    }

    [Fact]
    public void A_place_is_described_in_the_users_coordinates()
    {
        var projection = new Projection(-72.43, 40.66);
        (double x, double y) = projection.ToPlane(-72.47644, 40.84198);
        Assert.Equal("(-72.4764, 40.8420)", Mesh.Load(GridOf(1, 1, Shape.Quad) with { Projection = projection }).Whole().Describe(x, y));
        Assert.Equal("(0.25, 4500123)", Mesh.Load(GridOf(1, 1, Shape.Quad)).Whole().Describe(0.25, 4500123.4));
    }
}
