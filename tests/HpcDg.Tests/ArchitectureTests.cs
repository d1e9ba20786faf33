using System.Text.RegularExpressions;
using HpcDg.Numerics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests;

public partial class ArchitectureTests
{
    static readonly string[] Layers =
    [
        "Messages", "Text", "Numerics", "Formulas", "Parallel", "Meshes", "Algebra", "Physics", "Mechanisms",
        "Discretization", "Time", "Output", "Cases",
    ];

    static readonly string Engine = Repository.File("src/HpcDg");

    [Fact]
    public void A_folder_uses_only_the_folders_above_it()
    {
        foreach (string file in Directory.EnumerateFiles(Engine, "*.cs", SearchOption.AllDirectories))
        {
            string layer = Path.GetRelativePath(Engine, file).Split('/')[0];
            Assert.Contains(layer, Layers);
            Assert.Contains($"namespace HpcDg.{layer}", File.ReadAllText(file));
            Assert.All(LayersUsedBy(file), used => Assert.True(Layers.IndexOf(used) <= Layers.IndexOf(layer), $"{file} uses {used}"));
        }
    }

    [Fact]
    public void Physics_knows_no_mesh_and_no_MPI() =>
        Assert.All(
            Directory.EnumerateFiles(Engine, "*.cs", SearchOption.AllDirectories).Where(file => file.Contains("/HpcDg/Physics/")),
            file => Assert.Empty(LayersUsedBy(file).Intersect(["Meshes", "Parallel"])));

    [Fact]
    public void The_engine_has_no_public_type() => Assert.Empty(typeof(Shape).Assembly.GetExportedTypes());

    static IEnumerable<string> LayersUsedBy(string file) => Layer().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"\bHpcDg\.(\w+)")]
    private static partial Regex Layer();
}
