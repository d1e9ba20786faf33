using System.Text;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.Samples;

namespace HpcDg.Tests.Meshes;

public class GmshTests : MeshFileTests
{
    const string Counts = "west end:3 east:3 9:6 0:6";

    [Theory]
    [InlineData("-format msh22")]
    [InlineData("-format msh22 -bin")]
    [InlineData("-format msh41")]
    [InlineData("-format msh41 -bin")]
    public void Each_encoding_gives_the_same_mesh(string encoding)
    {
        string[] expected = Cells(Mesh.Load(Gmsh(Halves + Named)));
        foreach (string options in (string[])["", " -order 2 -save_parametric", " -part 3 -part_ghosts"])
        {
            Mesh mesh = Mesh.Load(Gmsh(Halves + Named + "Physical Surface(5) = {-1};", encoding + options));
            Assert.Equal(expected, Cells(mesh));
            Assert.Equal((9L, Counts), (mesh.Quads, mesh.Whole().BoundaryCounts()));
            Assert.Equal(2, mesh.Whole().Area(), 1e-12);
            Assert.Equal(options.Contains("order") ? 1 : 0, mesh.Notes.Count);
        }

        static string[] Cells(Mesh mesh)
        {
            MeshPart part = mesh.Whole();
            IEnumerable<Vertex> centres = Enumerable.Range(0, part.Count).Select(k => part.At(k, part.Shape(k).Centre));
            return [.. centres.Select(at => $"{at.X:F6} {at.Y:F6}").Order()];
        }
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(5, 1)]
    [InlineData(10, 0)]
    public void Cells_of_high_order_are_reduced_to_their_corners(int order, int incomplete)
    {
        MeshInfo info = MeshInfo.Of(Gmsh($"{Halves}Mesh.SecondOrderIncomplete = {incomplete};", $"-save_all -order {order}").File);
        Assert.Equal(2, info.Area, 1e-12);
        Assert.Contains("reduced to their corners", Assert.Single(info.Notes));
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    [InlineData(true, 8)]
    public void Binary_files_of_other_machines_are_read(bool bigEndian, int sizeBytes)
    {
        byte[] file =
        [
            .. Encoding.ASCII.GetBytes($"$MeshFormat\n4.1 1 {sizeBytes}\n"), .. Ints(1), .. "\n$EndMeshFormat\n$Nodes\n"u8,
            .. Sizes(1, 3, 1, 3), .. Ints(2, 1, 0), .. Sizes(3, 1, 2, 3), .. Reals(0, 0, 0, 3, 0, 0, 0, 5, 0),
            .. "\n$EndNodes\n$Elements\n"u8, .. Sizes(1, 1, 1, 1), .. Ints(2, 1, 2), .. Sizes(1, 1, 1, 2, 3), .. "\n$EndElements\n"u8,
        ];
        Assert.Equal(7.5, MeshInfo.Of(Bytes(file).File).Area);

        IEnumerable<byte> Ordered(byte[] bytes) => bigEndian ? Enumerable.Reverse(bytes) : bytes;
        IEnumerable<byte> Ints(params int[] values) => values.Select(BitConverter.GetBytes).SelectMany(Ordered);
        IEnumerable<byte> Sizes(params long[] values) => values.SelectMany(value => Ordered(BitConverter.GetBytes(value)[..sizeBytes]));
        IEnumerable<byte> Reals(params double[] values) => values.Select(BitConverter.GetBytes).SelectMany(Ordered);
    }

    [Theory]
    [InlineData("-format msh22")]
    [InlineData("-format msh41")]
    public void An_edge_in_two_groups_takes_the_name_with_a_condition(string encoding)
    {
        MeshSource source = Gmsh(Halves + Named + """Physical Curve("pipe", 20) = {2}; Physical Curve("gauge", 21) = {7};""", encoding);
        Assert.Equal(
            [new("west end", 3), new("east", 3), new("9", 6), new("pipe", 3), new("0", 6)], MeshInfo.Of(source.File).Boundaries.ToArray());
        Assert.Equal(Counts, Mesh.Load(source).Whole().BoundaryCounts());
        Assert.Equal("west end:3 east:3 9:3 pipe:3 0:6", Mesh.Load(source, new HashSet<string> { "pipe" }).Whole().BoundaryCounts());
        Assert.Contains("'9', 'pipe' share edges", Refusal(source, "pipe", "9"));
        Assert.Contains("'gauge' that are not on the boundary", Assert.Single(Mesh.Load(source).Notes));
    }

    [Fact]
    public void Other_sections_are_skipped() => Assert.Equal("7:1 0:3", Mesh.Load(Text(
        Lines("$Comments|by hand|$EndComments") + Square.Replace("$Elements", "$Mine\n$Nodes\n$EndMine\n$Elements").Replace("\n", "\r\n")))
        .Whole().BoundaryCounts());

    [Theory]
    [InlineData("2.2 0 8", "4 0 8", "mesh:2: Gmsh's format 4.0 is not read, only 2.2 and 4.1. Convert it with")]
    [InlineData("$MeshFormat", "$NOD", "Convert it with")]
    [InlineData("3 2 2 1 1 1 3 4", "3 4 2 1 1 1 2 3 4", "mesh:15: element type 4 is no point, line, triangle or quad. 3D cells")]
    [InlineData("3 2 2 1 1 1 3 4", "3 2 2 1 1 3 2 1", "mesh:15: the cell with nodes 3, 2, 1 overlaps")]
    [InlineData("3 2 2 1 1 1 3 4", "3 2 2 1 1 1 3 5", "mesh:15: node 5 is not in the list")]
    [InlineData("4 0 1 0", "4 2 0.5 0", "mesh:15: the cell with nodes 1, 3, 4 overlaps")]
    [InlineData("4 0 1 0", "4 0.5 0.5 1", "mesh:15: the cell with nodes 1, 3, 4 has no area")]
    [InlineData("4 0 1 0", "4 0 1 nan", "mesh:9: node 4 has a z that is not finite")]
    [InlineData("$Elements\n3", "$Elements\n2", "mesh:15: expected $EndElements")]
    [InlineData("$Nodes\n4", "$Nodes\n5", "mesh:10: expected a node number, but found '$EndNodes'")]
    [InlineData("$EndElements", "$EndElements\n$NodeData", "expected $EndNodeData, but the file ends")]
    public void A_fault_is_refused_with_its_line(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(Text(Square.Replace(right, wrong))));

    [Fact]
    public void Common_slips_of_modelling_are_named()
    {
        const string Kernel = """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};""";
        Assert.Contains("a hole not cut out", Refusal(Gmsh(Kernel + "Disk(2) = {0.5, 0.5, 0, 0.2};")));
        Assert.Contains("add a Physical Surface", Refusal(Gmsh(Kernel + "Physical Curve(1) = {1};")));
        Assert.Contains("without sharing their nodes", Assert.Single(Mesh.Load(Gmsh(Kernel + "Rectangle(2) = {1, 0, 0, 1, 1};")).Notes));
    }

    [Fact]
    public void The_estuary_is_what_its_geometry_makes()
    {
        MeshInfo kept = MeshInfo.Of(Repository.File("meshes/estuary.msh"));
        MeshInfo fresh = MeshInfo.Of(Gmsh(File.ReadAllText(Repository.File("meshes/estuary.geo"))).File);
        Assert.Equal(["sea", "river", "shore", "outfall"], kept.Boundaries.Keys);
        Assert.Equal(fresh.Boundaries.ToArray(), kept.Boundaries.ToArray());
        Assert.Equal(1, kept.Area / (12000 * (400 + 3600 / 3) - Math.PI * 700 * 300), 2e-3);
        Assert.Empty(kept.Notes);
    }

    [Fact]
    public void The_seamount_is_what_its_geometry_makes()
    {
        string file = Repository.File("meshes/seamount.msh");
        MeshInfo kept = MeshInfo.Of(file), fresh = MeshInfo.Of(Gmsh(File.ReadAllText(Repository.File("meshes/seamount.geo"))).File);
        Assert.Equal(fresh.Boundaries.ToArray(), kept.Boundaries.ToArray());
        Assert.Equal(1, kept.Area / (100 * 100 - Math.PI * 10 * 50 / 2), 2e-3);
        Assert.Equal(["top", "bottom"], Mesh.Load(new(new(file)) { File = file }).BoundaryNames);
    }
}
