using CsCheck;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

public class PointLocatorTests : MeshFileTests
{
    [Theory]
    [InlineData(0, 1e-3)]
    [InlineData(4.5e6, 10.1)]
    public void A_corner_belongs_to_the_lowest_element_on_any_ranks(double origin, double cell)
    {
        var axis = new GridAxis(origin, origin + 9 * cell, 9, false);
        Mesh mesh = Mesh.Load(new(Case) { Grid = new(axis, axis, Shape.Quad) });
        (int I, int J)[] nodes = [.. from j in Enumerable.Range(0, 10) from i in Enumerable.Range(0, 10) select (i, j)];
        (double, double)[] points =
            [.. nodes.Select(node => (Math.BitIncrement(origin + node.I * cell), Math.BitDecrement(origin + node.J * cell)))];
        Assert.All([1, 4, 100], ranks => Assert.Equal(
            nodes.Select(node => (long?)(9 * Math.Max(0, node.J - 1) + Math.Max(0, node.I - 1))),
            mesh.Split(ranks).SelectMany(part => Holders(part).Index()).GroupBy(at => at.Index, at => at.Item, (_, all) => all.Min())));

        IEnumerable<long?> Holders(MeshPart part) =>
            PointLocator.Locate(part, points).Select(found => found is var (element, _) ? part.Number(element) : (long?)null);
    }

    [Fact]
    public void Points_outside_or_in_a_hole_are_not_found()
    {
        (double, double)[] points = [(150, 150), (-1e-4, 50), (150, 100.0001), (double.NaN, 0), (1e300, -1e300)];
        Assert.All(PointLocator.Locate(Mesh.Load(Text(Samples.Fort14)).Whole(), points), found => Assert.Null(found));
    }

    [Fact]
    public void A_boundary_point_written_to_ten_decimals_of_a_degree_is_found()
    {
        var projection = new Projection(-72, 40);
        var grid = new Grid(new(-72.00010000004, -72, 2, false), new(40.00000000004, 40.0001, 2, false), Shape.Triangle);
        MeshPart part = Mesh.Load(new(Case) { Grid = grid, Projection = projection }).Whole();
        Assert.NotNull(PointLocator.Locate(part, [projection.ToPlane(-72.0001, 40)])[0]);
    }

    [Fact]
    public void Locating_inverts_the_map_of_any_convex_cell()
    {
        Gen<double> along = Gen.OneOf(Gen.Int[-1000, 1000].Select(k => k / 1000.0), Gen.OneOfConst(-1.0, 1.0));
        Seeded.Check(Gen.Select(Gen.Int[0, 119].ArrayUnique[3, 4], Gen.Int[1, 50], along, along), 400, sample =>
        {
            // Points in order on an ellipse make a convex cell.
            (int[] angles, int stretch, double r, double s) = sample;
            Vertex[] corners = [.. angles.Order().Select(k => new Vertex(stretch * double.CosPi(k / 60.0), 7 + double.SinPi(k / 60.0), 0))];
            Shape shape = corners.Length == 3 ? Shape.Triangle : Shape.Quad;
            ReferencePoint expected = shape == Shape.Triangle && r + s > 0 ? new(-r, -s) : new(r, s);
            var part = new MeshPart(1, [], [0], [shape], corners, [0, 1, 2, 3], [0, 1, 2, 3], new FaceLink[4]);
            Vertex place = part.At(0, expected);
            ReferencePoint found = PointLocator.Locate(part, [(place.X, place.Y)])[0].Value.At;
            Assert.Equal(0, Math.Abs(found.R - expected.R) + Math.Abs(found.S - expected.S), 1e-9);
        });
    }
}
