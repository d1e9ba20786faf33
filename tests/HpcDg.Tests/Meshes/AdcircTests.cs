using System.Text;
using HpcDg.Meshes;
using static HpcDg.Tests.Meshes.MeshChecks;
using static HpcDg.Tests.Meshes.Samples;

namespace HpcDg.Tests.Meshes;

public class AdcircTests : MeshFileTests
{
    [Fact]
    public void Segments_keep_the_files_nodes_through_refinement()
    {
        Mesh mesh = Mesh.Load(Text(Fort14) with { Refine = 1 });
        MeshPart part = mesh.Whole();
        Assert.Equal("open1:6 land1:18 land2:8", part.BoundaryCounts());
        Assert.Equal(["open1"], mesh.OpenBoundaries);
        Assert.Equal(3, mesh.BoundarySegments("open1").Count);
        Assert.Contains(new(new(9, 0, 200), new(5, 0, 100)), mesh.BoundarySegments("open1"));
        Assert.All(part.Faces().Select(face => part.Corner(face.Element, face.Face)),
            at => Assert.Equal(1.5 + (at.X + 4 * at.Y) / 100, at.Depth));
        Assert.Empty(mesh.Notes);
    }

    [Theory]
    [InlineData("0 10 20 40 1 11 21 41", "4 T|6|10|11|7", null)]
    [InlineData("1 11 21", "5 T|6|10|11|7|6", null)]
    [InlineData("2 12 22 32 52 102 112 122 152", "4 T|6|10|11|7", "flow boundaries")]
    [InlineData("30", "4 T|6|10|11|7", "radiation boundaries")]
    [InlineData("3 13 23", "4 T|6 2.0 1.0|10 2 1|11 2 1|7 2 1", "barriers")]
    [InlineData("4 24 64", "2 T|6 10 2.0 1.0 1.0|7 11 2 1 1", "barriers")]
    [InlineData("5 25", "2 T|6 10 2.0 1.0 1.0 0.5 0.1 0.3|7 11 2 1 1 100 0 0", "barriers")]
    public void Every_type_of_land_boundary_is_read(string types, string lines, string? note) => Assert.All(types.Split(' '), type =>
    {
        Mesh mesh = Mesh.Load(Text(Ring + Lines($"0|0|2|6|{lines.Replace("T", type)}|2 0|1|2")));
        Assert.Equal("land1:4 land2:1 unlisted:11", mesh.Whole().BoundaryCounts());
        if (note is null) Assert.Empty(mesh.Notes);
        else Assert.Matches($"{note} are treated as walls.*: 'land1'", Assert.Single(mesh.Notes));
    });

    [Theory]
    [InlineData("", "unlisted:16")]
    [InlineData("1|2|2 0|1|2", "open1:1 unlisted:15")]
    [InlineData("1|12|12|1|2|3|4|8|12|16|15|14|13|9|5|0|0", "open1:12 unlisted:4")]
    [InlineData("1|13|13|1|2|3|4|8|12|16|15|14|13|9|5|1|0|0", "open1:12 unlisted:4")]
    [InlineData("1|12|12|1|2|3|4|8|12|16|15|14|13|9|5|1|2|2 0|5|1", "open1:11 land1:1 unlisted:4")]
    [InlineData("1|3|3|1|2|3|1|3|3 0|2|3|4", "open1:2 land1:1 unlisted:13")]
    [InlineData("0|0|1|4|4 94|1 4|5 8|9 12|13 16", "unlisted:10")]
    public void Boundary_lists_name_their_edges(string lists, string counts) =>
        Assert.Equal(counts, Mesh.Load(Text(Ring + Lines(lists))).Whole().BoundaryCounts());

    [Fact]
    public void A_file_is_the_same_mesh_however_it_is_typed_and_saved()
    {
        string[] expected = Fingerprint(Mesh.Load(Text(Fort14)).Whole());
        string[] texts =
        [
            Fort14.Replace("\n", "\r\n") + "\x1a", Fort14.Replace('\n', '\r'), Fort14.TrimEnd(), Fort14.Replace("\n", "\n\n"),
            Fort14.Replace("a ring", ""), Fort14.Replace("a ring", "12 7"), Fort14.Replace("a ring", "$Id: " + new string('é', 100_000)),
            Fort14.Replace("\n", "! 5 nodes\n"), Fort14.Replace("\n", " = 3 = count\n"),
            Fort14.Replace(' ', ';').Replace('.', ',').Replace("\n", ";;\n"), $"Made in\nMESH2D{Fort14[1..]}", Fort14.Replace("\n10 0\n", "\n10 = nodes\n"),
            Fort14.Replace(' ', ','), Fort14.Replace(" ", " ,\t+"),
            Fort14.Replace("100.0", "1.0D+02").Replace("200.0", ".2d3").Replace("300.0", "300."), Fort14.Replace("1 3 1 2 6", "1 3 1 6 2"),
        ];
        Assert.All(texts, text => Assert.Equal(expected, Fingerprint(Mesh.Load(Text(text)).Whole())));
        Assert.All([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], encoding =>
            Assert.Equal(expected, Fingerprint(Mesh.Load(Bytes([.. encoding.Preamble, .. encoding.GetBytes(Fort14)])).Whole())));
    }

    [Fact]
    public void Nodes_may_count_from_zero_with_gaps_and_go_unused()
    {
        MeshSource source = Text(
            Lines("|2 6|0 0 0 1|1 9 0 1|70 9 9 1|2 0 9 1|5 50 50 1|9000000000 -3 4 1|0 4 0 1 70 2|9 3 0 9000000000 2"));
        MeshInfo info = MeshInfo.Of(source.File);
        Assert.Equal((6, 1, 1, 94.5, 5), (info.Nodes, info.Triangles, info.Quads, info.Area, info.BoundaryEdges));
        Assert.Contains(Mesh.Load(source).BoundarySegments("unlisted"), edge => (edge.From.Number, edge.To.Number) == (2, 9000000000));
    }

    [Theory]
    [InlineData("16 16\n", "16 2000000000\n", "mesh:2: the number of nodes is 2000000000, more than the file can hold")]
    [InlineData("16 16\n", "-1 16\n", "mesh:2: the number of elements is -1")]
    [InlineData("16 16\n", "15 16\n", "mesh:34: another element stands where")]
    [InlineData("16 16\n", "ring\n", "mesh:3: expected the counts of elements and nodes")]
    [InlineData("2 100.0 0.0 2.5", "1 100.0 0.0 2.5", "mesh:4: node 1 is listed twice")]
    [InlineData("2 100.0 0.0 2.5", "2 100.0 0.0 NaN", "mesh:4: node 2 has a value that is not finite")]
    [InlineData("2 100.0 0.0 2.5", "2 1e999 0.0 2.5", "mesh:4: node 2 has a value that is not finite")]
    [InlineData("2 100.0 0.0 2.5", "2 100.0 0.0", "mesh:4: expected a node's depth, but the line ends")]
    [InlineData("2 100.0 0.0 2.5", "2 100.0 ***** 2.5", "mesh:4: expected a node's y, but found '*****'")]
    [InlineData("2 100.0 0.0 2.5", "2\u00a0100.0 0.0 2.5", "mesh:4: expected a node number, but found '2<U+00A0>100.0'")]
    [InlineData("2 100.0 0.0 2.5", "2 100,0 0,0 2,5", "mesh:4: commas part this line")]
    [InlineData("1 3 1 2 6", "1 3 1 2 17", "mesh:19: node 17 is not in the list")]
    [InlineData("1 3 1 2 6", "1 3 1 2 3", "mesh:19: the cell with nodes 1, 2, 3 has no area")]
    [InlineData("1 3 1 2 6", "1 3 1 2 2", "mesh:19: the cell with nodes 1, 2, 2 has no area")]
    [InlineData("1 3 1 2 6", "1 4 1 2 5 6", "mesh:19: the cell with nodes 1, 2, 5, 6 crosses itself")]
    [InlineData("1 3 1 2 6", "1 4 1 4 6 13", "mesh:19: the cell with nodes 1, 4, 6, 13 is not convex")]
    [InlineData("1 3 1 2 6", "1 3 1 6 5", "mesh:20: the cell with nodes 1, 6, 5 overlaps the cell with nodes 1, 6, 5")]
    [InlineData("16 3 11 16 15", "16 3 1 6 9", "mesh:34: the cell with nodes 1, 6, 9 is the third cell on the edge from node 1 to node 6")]
    [InlineData("16 3 11 16 15", "16 3 4 15 5", "overlaps the cell with nodes")]
    [InlineData("\n4 1\n", "\n4 7\n", "mesh:55: land2 has the type 7")]
    [InlineData("\n4 1\n", "\n4 3\n", "mesh:56: expected a barrier's height")]
    public void A_fault_is_refused_with_its_line(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(Text(Fort14.Replace(right, wrong))));

    [Fact]
    public void A_file_that_stops_within_a_list_is_refused()
    {
        string[] lines = Fort14.TrimEnd().Split('\n');
        foreach (int kept in Enumerable.Range(5, lines.Length - 5).Except([34, 41]))
            Assert.Matches($"^mesh:{kept + 1}: .* cut short", Refusal(Text(Lines(string.Join('|', lines[..kept])))));
    }

    [Fact]
    public void Metres_under_a_projection_are_refused() =>
        Assert.StartsWith("mesh:7: (0, 100) is no longitude and latitude", Refusal(Text(Fort14) with { Projection = new(0, 0) }));

    [Fact]
    public void What_is_no_mesh_file_is_refused()
    {
        Assert.Equal("case.toml:3: the mesh file 'absent' does not exist.", Refusal(FileOf(Folder.File("absent"))));
        Assert.Contains("does not exist", Refusal(FileOf("")));
        Assert.Contains("is a folder", Refusal(FileOf(Folder.Root)));
        Assert.Contains("is empty", Refusal(Text("")));
        Assert.Contains("is compressed", Refusal(Bytes([0x1f, 0x8b, 8, 0])));
    }

    [Fact]
    public void Cells_that_are_apart_can_be_shared_among_ranks()
    {
        IEnumerable<int> cells = Enumerable.Range(0, 200);
        string nodes = string.Concat(cells.Select(k => $"{4 * k} {2 * k} 0 1\n{4 * k + 1} {2 * k + 1} 0 1\n{4 * k + 2} {2 * k} 1 1\n"));
        MeshSource source = Text($"islets\n200 600\n{nodes}{string.Concat(cells.Select(k => $"{k} 3 {4 * k} {4 * k + 1} {4 * k + 2}\n"))}");
        Assert.All([0, 1], refine =>
        {
            MeshPart[] parts = Mesh.Load(source with { Refine = refine }).Split(5);
            AssertLinked(parts);
            Assert.All(parts, part => Assert.InRange(5.0 * part.Count / part.GlobalCount, 0.8, 1.1));
        });
    }
}
