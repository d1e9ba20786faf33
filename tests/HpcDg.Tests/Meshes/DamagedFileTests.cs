using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.Samples;

namespace HpcDg.Tests.Meshes;

public class DamagedFileTests : MeshFileTests
{
    static readonly string[] Words =
        ["0", "1", "2", "3", "4", "-1", "16", "94", "2147483647", "-2147483648", "1e308", "nan", "", "\n", "$Nodes"];

    [Theory]
    [InlineData(null)]
    [InlineData("2dm")]
    [InlineData("-format msh22")]
    [InlineData("-format msh22 -bin")]
    [InlineData("-format msh41")]
    [InlineData("-format msh41 -bin -part 2")]
    public void A_damaged_file_gives_a_sound_mesh_or_one_line_of_refusal(string? options)
    {
        MeshSource sound = options switch { null => Text(Fort14), "2dm" => Text(Sms.Split("BEG")[0]), _ => Gmsh(Halves + Periodic + Named, options) };
        byte[] whole = File.ReadAllBytes(sound.File);
        string text = Encoding.Latin1.GetString(whole);
        Match[] words = Regex.Matches(text, @"\S+").ToArray();
        Gen<int> places = Gen.Int[0, whole.Length - 1];
        Gen<byte[]> damaged = Gen.OneOf(
            places.Select(end => whole[..end]),
            Gen.Select(places, Gen.Byte, (at, value) => (byte[])[.. whole[..at], value, .. whole[(at + 1)..]]),
            Gen.Select(places, Gen.Int[1, 30], (at, lost) => (byte[])[.. whole[..at], .. whole.Skip(at + lost)]),
            Gen.Select(Gen.OneOfConst(words), Gen.OneOfConst(Words), (old, word) =>
                Encoding.Latin1.GetBytes(text[..old.Index] + word + text[(old.Index + old.Length)..])));

        int refused = 0;
        Seeded.Check(damaged, 600, bytes =>
        {
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Assert.InRange(Mesh.Load(Bytes(bytes) with { Refine = 1 }).Whole().Area(), double.Epsilon, double.MaxValue);
            }
            catch (InputException refusal)
            {
                Assert.Contains(Folder.File("mesh"), refusal.Message);
                Assert.DoesNotContain('\n', refusal.Message);
                refused++;
            }
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 2_000_000);
        });
        Assert.InRange(refused, 300, 599);
    }

    [Theory]
    [InlineData("-format msh22")]
    [InlineData("-format msh41 -bin")]
    public void A_Gmsh_file_cut_anywhere_is_refused(string options)
    {
        byte[] whole = File.ReadAllBytes(Gmsh(Halves + Named, options).File);
        for (int end = whole.Length - 2; end > 0; end -= 7) Assert.StartsWith("mesh:", Refusal(Bytes(whole[..end])));
    }
}
