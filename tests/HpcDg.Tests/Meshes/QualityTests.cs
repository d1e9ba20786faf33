using System.Text.Json.Nodes;
using HpcDg.Cases;
using HpcDg.Cli.MeshReports;
using HpcDg.Meshes;
using HpcDg.Meshes.Quality;
using HpcDg.Tests.Support;
using HpcDg.Time;
using static HpcDg.Tests.Meshes.Samples;

namespace HpcDg.Tests.Meshes;

public class QualityTests : MeshFileTests
{
    /// <summary>A square of side 1, and beside it a triangle of height 1 on that side.</summary>
    [Fact]
    public void Measures_are_those_of_plane_geometry_under_the_files_numbers()
    {
        MeshInfo info = MeshInfo.Of(Text(Sms).File, inDegrees: false);
        JsonNode quality = JsonNode.Parse(MeshJson.Of(info, order: 1))["quality"];
        (string Key, double Value, long Number)[] expected =
        [
            ("smallest_angle", double.RadiansToDegrees(2 * Math.Atan(0.5)), 9), ("largest_angle", 90, 5), ("aspect_ratio", 1.25 * Math.Sqrt(3) / 2, 9),
            ("area_jump", 2, 9), ("valence", 2, 20), ("longest_edge", Math.Sqrt(1.25), 9), ("least_depth", -0.5, 7), ("greatest_depth", 4, 40),
        ];
        Assert.All(expected, one =>
        {
            Assert.Equal(one.Value, (double)quality[one.Key]["value"], 1e-12);
            Assert.Equal(one.Number, (long)(quality[one.Key]["element"] ?? quality[one.Key]["node"]));
        });
        Assert.Equal(1, (int)quality["least_depth"]["beyond"]);
    }

    [Theory]
    [InlineData(1, "1 3 1 2 3|2 3 2 4 3")]
    [InlineData(3, "1 4 1 2 4 3|2 3 2 5 4")]
    public void The_step_of_a_mesh_in_degrees_is_that_of_a_run(int order, string elements)
    {
        string file = Text(Lines($"bay|2 5|1 -70 59.99 20|2 -69.998 59.99 20|3 -70 60.01 20|4 -69.998 60.01 20|5 -69.9 60 20|{elements}")).File;
        StillWaterSteps steps = StillWaterSteps.Of(MeshInfo.Of(file).Measured, order);
        Assert.Equal(-70, steps.Limiting[0].Where.X, 0.002);
        string settings = Folder.Write("case.toml", $$"""
            mesh = { file = "mesh", projection = { lon = -69.95, lat = 60 } }
            space.order = {{order}}
            time = { end = {{199.5 * steps.Limiting[0].Step}}, local = false }
            output.formats = []
            [water]
            """);
        Assert.InRange(Solver.Run(settings, new RunRequest(Folder.File("out"), null, true)).Summary.Steps, 200, 201);
    }

    [Fact]
    public void Gmsh_numbers_its_own_elements_and_has_no_depths()
    {
        MeshInfo info = MeshInfo.Of(Text(Square.Replace("4 0 1 0", "4 0.4 0.6 0")).File);
        StillWaterSteps steps = StillWaterSteps.Of(info.Measured, 1);
        Assert.Equal([3, 2], steps.Limiting.Select(element => element.Where.Number));
        Assert.DoesNotContain(Measure.All(info.Measured), measure => measure.Name.Contains("depth"));
        Assert.Contains("for waves of 1 m/s", MeshText.Of(info, order: 1));
    }
}
