using HpcDg.Meshes;
using static HpcDg.Tests.Meshes.MeshChecks;
using static HpcDg.Tests.Meshes.Samples;

namespace HpcDg.Tests.Meshes;

public class PeriodicTests : MeshFileTests
{
    [Theory]
    [InlineData(Named, "-format msh22", "9:12 0:12")]
    [InlineData(Named, "-format msh22 -bin -order 2", "9:12 0:12")]
    [InlineData(Named, "-format msh41 -part 3", "9:12 0:12")]
    [InlineData(Named, "-format msh41 -bin", "9:12 0:12")]
    [InlineData("", "-format msh41 -order 2", "0:24")]
    public void A_files_periodic_curves_are_joined(string names, string options, string counts)
    {
        Mesh mesh = Mesh.Load(Gmsh(Halves + Periodic + names, options) with { Refine = 1 });
        Assert.Equal(counts, mesh.Whole().BoundaryCounts());
        Assert.Contains(mesh.Notes, note => note.Contains("are joined"));
        AssertLinked(mesh.Split(3), periodX: 2);
    }

    [Theory]
    [InlineData("1|1 3 6|2|3 1|4 6")]
    [InlineData("1|1 3 6|Affine 1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1|0")]
    [InlineData("3|0 3 1|1|3 1|0 4 6|1|4 6|1 3 6|Affine 1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1|0")]
    public void Corners_or_a_map_are_enough(string links)
    {
        string mesh = File.ReadAllText(Gmsh(Halves, "-format msh22").File);
        Assert.Equal("0:12", Mesh.Load(Text(mesh + Lines($"$Periodic|{links}|$EndPeriodic"))).Whole().BoundaryCounts());
    }

    [Fact]
    public void Lines_of_the_two_curves_are_enough()
    {
        string mesh = File.ReadAllText(Gmsh(Halves + Named, "-format msh22").File);
        Assert.Equal("9:6 0:6", Mesh.Load(Text(mesh + Lines("$Periodic|1|1 3 6|0|$EndPeriodic"))).Whole().BoundaryCounts());
    }

    [Fact]
    public void Only_the_periodic_stretch_of_a_side_is_joined() =>
        Assert.Equal("0:12", Mesh.Load(Gmsh(Halves + "Periodic Curve{5} = {-1} Translate{0, 1, 0};")).Whole().BoundaryCounts());

    [Theory]
    [InlineData("west end")]
    [InlineData("east")]
    public void A_condition_on_either_side_keeps_them_apart(string name) => Assert.Equal(
        "west end:3 east:3 9:6 0:6", Mesh.Load(Gmsh(Halves + Periodic + Named), new HashSet<string> { name }).Whole().BoundaryCounts());

    [Fact]
    public void A_rotation_is_refused_in_a_run_that_needs_it()
    {
        MeshSource source = Gmsh(Halves + Named + "Periodic Curve{6} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 2};");
        Assert.Matches(@"^model.msh:\d+: .* not a translation .* Give one of them a condition", Refusal(source));
        Assert.Equal(18, MeshInfo.Of(source.File).BoundaryEdges);
        Assert.Contains("west end", Mesh.Load(source, new HashSet<string> { "west end" }).BoundaryNames);
    }

    [Fact]
    public void A_case_joins_sides_that_match()
    {
        MeshSource source = Gmsh(Halves + Named);
        AssertLinked(Mesh.Load(source with { Periodic = [("east", "west end")] }).Split(2), periodX: 2);
        Assert.Equal(["9", "0"], Mesh.Load(source with { Periodic = [("east", "west end")] }).BoundaryNames);
        Assert.Contains("'east' is periodic", Refusal(source with { Periodic = [("east", "west end")] }, "east"));
        Assert.Contains("Did you mean 'east'?", Refusal(source with { Periodic = [("eats", "west end")] }));
        Assert.Contains("cannot be joined", Refusal(source with { Periodic = [("east", "9")] }));
        Assert.Contains("cannot be joined", Refusal(source with { Periodic = [("east", "east")] }));
    }
}
