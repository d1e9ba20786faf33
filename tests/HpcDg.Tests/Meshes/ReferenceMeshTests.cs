using HpcDg.Meshes;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

/// <summary>Meshes that other projects wrote.</summary>
public class ReferenceMeshTests
{
    [DataFact]
    public void Gmsh_meshes_give_what_meshio_reads()
    {
        string[][] rows = Rows("gmsh_meshes/expected.csv");
        Assert.Equal(Directory.GetFiles(ReferenceData.File("gmsh_meshes"), "*.msh").Length, rows.Length);
        Assert.All(rows, row =>
        {
            string file = ReferenceData.File($"gmsh_meshes/{row[0]}");
            MeshInfo info = MeshInfo.Of(file);
            Assert.Equal($"Gmsh {row[1]} {row[2].Replace("ascii", "text")}", info.Format);
            Assert.Equal($"{row[3]} {row[4]} {row[5]} {row[10]}", $"{info.Nodes} {info.Triangles} {info.Quads} {info.BoundaryEdges}");
            Assert.Equal(1, info.Area / double.Parse(row[7]), 1e-11);
            Assert.Equal(
                row[11].Split(' ').Select(group => group.Split(':')).Select(group => (group[group[1] == "" ? 0 : 1], int.Parse(group[2]))),
                info.Boundaries.Select(boundary => (boundary.Key, boundary.Value)));
            Assert.DoesNotContain(info.Notes, note => note.Contains("degrees") || note.Contains("touch") || note.Contains("ignored"));

            Mesh mesh = Mesh.Load(FileOf(file));
            Assert.Equal(1, mesh.Whole().Area() / info.Area, 1e-9);
            Assert.Equal(row[12] == "yes", mesh.BoundaryNames.Count == 0);
        });
    }

    [DataFact]
    public void Sides_that_are_periodic_by_name_are_joined_on_request()
    {
        MeshSource source = FileOf(ReferenceData.File("gmsh_meshes/pyfr_couette-flow.msh"));
        Assert.Contains("""mesh.periodic = [["periodic_0_l", "periodic_0_r"]]""", Assert.Single(Mesh.Load(source).Notes));

        Mesh joined = Mesh.Load(source with { Periodic = [("periodic_0_l", "periodic_0_r")], Refine = 1 });
        Assert.Equal("bcwalllower:16 bcwallupper:16", joined.Whole().BoundaryCounts());
        Assert.Empty(joined.Notes);
        AssertLinked(joined.Split(3), periodX: 2);
    }

    [DataFact]
    public void The_quarter_annulus_has_its_two_boundaries()
    {
        MeshInfo info = MeshInfo.Of(ReferenceData.File("quarter_annulus/fort.14"));
        Assert.Equal((63, 96, 28), (info.Nodes, info.Triangles, info.BoundaryEdges));
        Assert.Equal([new("open1", 8), new("land1", 20)], info.Boundaries.ToArray());
        Assert.Equal(4 * Math.Sin(Math.PI / 16), info.Area / (152400.0 * 152400 - 60960.0 * 60960), 1e-5);
    }

    [DataFact]
    public void Shinnecock_holds_its_stations_at_their_depths()
    {
        MeshSource source = FileOf(ReferenceData.File("shinnecock/fort.14"));
        Assert.Contains("look like degrees", Assert.Single(Mesh.Load(source).Notes));

        Mesh mesh = Mesh.Load(source with { Projection = new(-72.43, 40.66) });
        MeshPart part = mesh.Whole();
        Assert.Empty(mesh.Notes);
        Assert.Equal(["open1"], mesh.OpenBoundaries);
        Assert.Equal("open1:74 land1:284", part.BoundaryCounts());
        Assert.Equal(3.142360438e9, part.Area(), 1.0);
        Assert.Equal(
            Rows("shinnecock/boundary_tides.csv").Select(row => long.Parse(row[4])).ToHashSet(),
            mesh.BoundarySegments("open1").SelectMany(edge => new[] { edge.From.Number, edge.To.Number }).ToHashSet());
        Assert.All(Rows("shinnecock/stations.csv"), row =>
        {
            var (element, at) = PointLocator.Locate(part, [mesh.Projection.ToPlane(double.Parse(row[2]), double.Parse(row[3]))])[0].Value;
            Assert.Equal(double.Parse(row[4]), part.At(element, at).Depth, 1e-9);
        });
    }

    static string[][] Rows(string file) => [.. File.ReadLines(ReferenceData.File(file)).Skip(1).Select(line => line.Split(','))];
}
