using HpcDg.Cases;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public class PartitionedRunTests
{
    /// <summary>These make the ranks share the mesh out anew, or read more of it: an order from data at nodes, and local steps.</summary>
    const string Bay = """
        mesh = { periodic = [["bottom", "top"]], refine = 1 }
        data.rough.nodes = "rough.csv"
        space.order = "if(rough > 0.15, 1, 0)"
        time = { end = 0.04, local = true }
        output = { station_every = 0.01, formats = [], stations = { near = [0.02, 0.03], far = [0.6, 0.5] } }
        [water]
        gravity = 1
        depth = "1 + rough"
        initial.eta = "0.05 * exp(-30 * ((x - 0.2)^2 + (y - 0.4)^2))"
        boundary.left = { type = "elevation", value = "0.05 * sin(10 * t)" }
        """;

    [Fact]
    public void A_run_goes_on_from_the_original_to_its_partitioned_mesh_and_other_ranks_with_the_same_bits()
    {
        using var folder = new TemporaryFolder();
        using var mesh = new SkewedMesh(CellMix.Triangles, 10, grading: 12);
        (string file, string stored, string output) = (folder.Write("bay.toml", Bay), folder.File("new/bay.h5"), folder.File("out"));
        folder.Write("rough.csv", string.Concat(Enumerable.Range(0, 121).Select(node => $"{node + 1},{0.1 + 0.1 * Math.Sin(node % 11)}\n")));
        Outcome written = Hpcdg.Run(1, "mesh", "partition", file, "--set", mesh.Override, "--parts", "3", "--out", stored).Expect(0);
        Assert.Contains("cells       200", written.Output);

        string unbroken = Solver.Run(file, new RunRequest(folder.File("unbroken"), null, false), mesh.Override).Stations;
        Solver.Run(file, new RunRequest(output, null, false), mesh.Override, "time.end=0.02");
        Hpcdg.RunCase(2, file, output, $"mesh.file={stored}", "--restart=latest").Expect(0);
        Assert.Equal(unbroken, File.ReadAllText(Path.Combine(output, "stations.csv")));
    }
}
