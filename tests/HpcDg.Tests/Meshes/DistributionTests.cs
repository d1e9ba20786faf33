using CsCheck;
using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

public class DistributionTests
{
    static readonly Gen<MeshSource> Grids = Gen.Select(
        Gen.Int[1, 7], Gen.Int[1, 7], Gen.OneOfConst(Shape.Triangle, Shape.Quad), Gen.Bool, Gen.Bool, Gen.Int[0, 2],
        (nx, ny, shape, periodicX, periodicY, refine) => GridOf(nx, ny, shape, periodicX, periodicY) with { Refine = refine });

    [Fact]
    public void Parts_make_up_the_same_mesh_on_any_number_of_ranks() => Seeded.Check(Gen.Select(Grids, Gen.Int[1, 12]), 120, sample =>
    {
        Mesh mesh = Mesh.Load(sample.Item1);
        MeshPart[] parts = mesh.Split(sample.Item2);
        AssertLinked(parts, periodX: 3, periodY: 2);
        Assert.Equal(6, parts.Sum(part => part.Area()), 1e-12);
        Assert.Equal(Fingerprint(mesh.Whole()), Fingerprint(parts));
        Assert.InRange(parts.Max(part => part.Count), 1, 1.1 * mesh.Count / parts.Length + 1);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Real_ranks_share_a_grid_in_silence(int side)
    {
        Outcome outcome = Mpiexec.Scenario(3, "Distribution.ShareGrid", $"{side}").Expect(0);
        int count = 2 * side * side;
        Assert.Equal(($"{count} elements, numbers sum to {count * (count - 1) / 2}\n", ""), (outcome.Output, outcome.Errors));
    }

    [Fact]
    public void Parts_have_short_borders()
    {
        MeshPart[] parts = Mesh.Load(GridOf(64, 64, Shape.Quad)).Split(4);
        int cut = parts.Index().Sum(own => own.Item.Faces().Count(face => own.Item.Across(face.Element, face.Face).Rank != own.Index)) / 2;
        Assert.InRange(cut, 128, 170);
    }

    [Theory]
    [InlineData(40, 1)]
    [InlineData(40, int.MaxValue / 10)]
    [InlineData(5, 1)]
    public void Parts_have_equal_weight(int side, int unit)
    {
        Mesh mesh = Mesh.Load(GridOf(side, side, Shape.Triangle));
        MeshPart whole = mesh.Whole();
        Load[] costs = [.. Enumerable.Range(0, whole.Count).Select(element => new Load(whole.Address(element), unit * Cost(whole.Centre(element)), 0))];
        Shares shares = Partitioning.ByLoad(mesh.Topology, costs, 3, new SingleRank());
        double[] loads = [.. Enumerable.Range(0, 3).Select(rank => mesh.Part(shares, rank))
            .Select(part => Enumerable.Range(0, part.Count).Sum(element => (double)Cost(part.At(element, Shape.Triangle.Centre))))];
        Assert.InRange(loads.Max(), 0, 1.04 * loads.Average() + 10);

        static int Cost(Vertex centre) => centre.X < 0.01 ? 10 : 1;
    }

    [Fact]
    public void On_a_square_grid_each_element_touches_the_next()
    {
        MeshPart part = Mesh.Load(new(Case) { Grid = new(new(0, 1, 32, false), new(0, 1, 32, false), Shape.Quad) }).Whole();
        for (int element = 1; element < part.Count; element++)
            Assert.Contains(part.Number(element - 1), Enumerable.Range(0, 4).Select(face => part.Across(element, face).Element));
    }
}
