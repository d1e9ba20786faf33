using System.Text.RegularExpressions;
using HpcDg.Meshes;
using HpcDg.Meshes.Formats;
using static HpcDg.Tests.Meshes.MeshChecks;
using static HpcDg.Tests.Meshes.Samples;

namespace HpcDg.Tests.Meshes;

public class SmsTests : MeshFileTests
{
    [Fact]
    public void Node_strings_name_boundaries_and_z_is_elevation_with_a_note()
    {
        Mesh mesh = Mesh.Load(Text(Sms));
        Assert.Equal("open sea:2 4:1 3:1 unlisted:1", mesh.Whole().BoundaryCounts());
        Assert.Equal([-0.5, 1, 2, 3, 4], Depths(mesh.Whole()));
        Assert.Contains("from -4 to 0.5, is taken as the bed's elevation", mesh.Notes[0]);

        mesh = Mesh.Load(Text(Sms) with { Z = Vertical.Depth });
        Assert.Equal([-4, -3, -2, -1, 0.5], Depths(mesh.Whole()));
        Assert.DoesNotContain(mesh.Notes, note => note.Contains("elevation"));

        static double[] Depths(MeshPart part) => [.. part.Faces().Select(face => part.Corner(face.Element, face.Face).Depth).Distinct().Order()];
    }

    [Fact]
    public void A_file_is_the_same_mesh_however_it_is_typed()
    {
        string middles = string.Concat(Enumerable.Range(90, 5).Select(node => $"ND {node} 7 7 0\n"));
        string quadratic = Sms.Replace("E3T 9 20 7 30", "E6T 9 20 90 7 91 30 92").Replace("NS 40 10", "NS 40 93 10").Replace("NS 7", middles + "NS 7");
        string[] texts =
        [
            Sms.ToLower(), $"A bay\n\n{Sms}", Sms["MESH2D\n".Length..], Sms.Replace(' ', ';').Replace('.', ','), Sms.Replace(" ", "\t").Replace("\n", "\r\n"),
            quadratic.Replace("E4Q 5 10 20 30 40", "E8Q 5 10 90 20 92 30 91 40 93"), quadratic.Replace("E4Q 5 10 20 30 40", "E9Q 5 10 90 20 92 30 91 40 93 94"),
        ];
        string[] expected = Fingerprint(Mesh.Load(Text(Sms.Replace("open sea", "sea"))).Whole());
        Assert.All(texts, text => Assert.Equal(
            expected, Fingerprint(Mesh.Load(Text(Regex.Replace(text, "open.sea", "sea"))).Whole())));
    }

    [Theory]
    [InlineData("E3T 9 20 7 30 1", "E3T 9 20 8 30 1", "mesh:4: node 8 is not in the list")]
    [InlineData("E3T 9 20 7 30 1", "E3T 9 20 7", "mesh:4: expected a node number, but the line ends")]
    [InlineData("E3T 9", "E5P 9", "mesh:4: E5P is none of the elements")]
    [InlineData("E3T 9", "\"E3T 9", "mesh:4: expected a card such as ND or E3T")]
    [InlineData("E3T 9", "9", "mesh:4: expected a card such as ND or E3T")]
    [InlineData("ND 7 2 0.5 0.5", "ND 7 2 0,5 0,5", "mesh:9: commas part this line")]
    [InlineData("NS 30 -40", "NS 30 40", "expected the negative number that ends a node string")]
    public void A_fault_is_refused_with_its_line(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(Text(Sms.Replace(right, wrong))));
}
