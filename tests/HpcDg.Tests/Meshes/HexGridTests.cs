using CsCheck;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

public class HexGridTests
{
    static readonly Gen<GridAxis> Axes =
        Gen.Select(Gen.Int[-3, 3], Gen.Int[1, 4], Gen.Bool, (from, cells, periodic) => new GridAxis(from, from + 3, cells, periodic));

    static Mesh Block(GridAxis x, GridAxis y, GridAxis z, int refine = 0) => Mesh.Load(new(Case) { Grid = new(x, y, Shape.Hex, z), Refine = refine });

    static GridAxis Unit(int cells) => new(0, 1, cells, Periodic: false);

    [Fact]
    public void Every_face_meets_its_neighbour_or_its_named_side_on_any_ranks() =>
        Gen.Select(Axes.Array[3], Gen.Int[0, 1], Gen.Int[1, 5]).Check(40, sample =>
        {
            (GridAxis[] axes, int refine, int ranks) = sample;
            MeshPart[] parts = Block(axes[0], axes[1], axes[2], refine).Split(ranks);
            var homes = parts.SelectMany(part => Enumerable.Range(0, part.Count).Select(element => (Part: part, Element: element)))
                .ToDictionary(home => home.Part.Number(home.Element));
            Assert.Equal(axes.Aggregate(1, (count, axis) => count * axis.Cells << refine), homes.Count);
            Assert.Equal(
                axes.Aggregate(1, (count, axis) => count * ((axis.Cells << refine) + (axis.Periodic ? 0 : 1))),
                homes.Values.SelectMany(home => Enumerable.Range(0, 8).Select(k => home.Part.VertexNumber(home.Element, k))).Distinct().Count());

            foreach (((MeshPart part, int element), int face) in homes.Values.SelectMany(home => Enumerable.Range(0, 6).Select(face => (home, face))))
            {
                (int axis, int sign) = Shape.Hex.Facing(face);
                FaceLink link = part.Across(element, face);
                if (link.IsBoundary)
                {
                    Assert.Equal("left right bottom top front back".Split(' ')[2 * axis + (sign + 1) / 2], part.BoundaryNames[link.Index]);
                    Assert.All(On(face), k => Assert.Equal(sign < 0 ? axes[axis].From : axes[axis].To, part.Corner(element, k)[axis]));
                    continue;
                }
                (MeshPart owner, int other) = homes[link.Element];
                Assert.True(owner == parts[link.Rank] && (owner != part || other == link.Index));
                Assert.Equal((part.Number(element), face), (owner.Across(other, link.Face).Element, owner.Across(other, link.Face).Face));
                foreach ((int mine, int theirs) in On(face).Zip(On(link.Face)))
                {
                    Assert.Equal(part.VertexNumber(element, mine), owner.VertexNumber(other, theirs));
                    double[] gap = [.. Enumerable.Range(0, 3).Select(k => part.Corner(element, mine)[k] - owner.Corner(other, theirs)[k])];
                    if (axes[axis].Periodic && gap[axis] == 3 * sign) gap[axis] = 0;
                    Assert.Equal([0, 0, 0], gap);
                }
            }
        });

    [Fact]
    public void Each_element_of_a_cube_touches_the_one_before_it()
    {
        MeshPart part = Block(Unit(8), Unit(8), Unit(8)).Whole();
        Assert.All(Enumerable.Range(1, part.Count - 1), element =>
            Assert.Contains(part.Number(element - 1), Enumerable.Range(0, 6).Select(face => part.Across(element, face).Element)));
    }

    [Fact]
    public void A_point_is_found_where_it_is_and_on_a_face_in_the_lower_element()
    {
        MeshPart part = Block(new(-1, 2, 3, false), new(5, 6, 2, true), new(1e3, 1e3 + 0.3, 3, false)).Whole();
        Gen.Select(Gen.Int[0, part.Count - 1], Gen.Double[-0.99, 0.99].Array[3]).Check(50, (element, at) =>
        {
            var (found, place) = PointLocator.Locate(part, [part.At(element, new(at[0], at[1], at[2]))])[0].Value;
            Assert.Equal(element, found);
            for (int axis = 0; axis < 3; axis++) Assert.Equal(at[axis], place[axis], 1e-10);
        });

        double[] heights = [1e3 - 1e-6, 1e3, 1e3 + 0.1, 1e3 + 0.11, 1e3 + 0.3, 1e3 + 0.31, double.NaN];
        Assert.Equal(
            [null, 5, 5, 11, 17, null, null],
            PointLocator.Locate(part, [.. heights.Select(z => new Vertex(2, 6, 0) { Z = z })]).Select(at => at is var (k, _) ? part.Number(k) : (long?)null));
    }

    [Fact]
    public void A_place_is_described_with_its_height() =>
        Assert.Equal("element 0 near (0.5, 0.5, -3)", Block(Unit(1), Unit(1), new(-4, -2, 1, false)).Whole().DescribeElement(0));

    [Theory]
    [InlineData(0, 1, int.MaxValue, 0, "cells along an axis")]
    [InlineData(0, 1, 1, 14, "more than 1e12 cells")]
    [InlineData(0, 1e31, 1, 0, "z is beyond 1e30")]
    [InlineData(1e16, 1e16 + 2, 4, 0, "no length along z")]
    [InlineData(0, 1e-300, 1, 0, "no length along z")]
    public void A_grid_that_cannot_be_held_is_refused(double from, double to, int cells, int refine, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Block(Unit(1), Unit(1), new(from, to, cells, false), refine)).Message);

    /// <summary>The corners of a face, by T, then S, then R.</summary>
    static IEnumerable<int> On(int face) =>
        from corner in Enumerable.Range(0, 8)
        let at = Shape.Hex.Corner(corner)
        where at[Shape.Hex.Facing(face).Axis] == Shape.Hex.Facing(face).Sign
        orderby at.T, at.S, at.R
        select corner;
}
