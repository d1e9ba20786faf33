using CsCheck;
using HpcDg.Cases;
using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;
using HpcDg.Messages;
using HpcDg.Output.Partitioned;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

public class PartitionedMeshTests : MeshFileTests
{
    const string Water = "time.end = 1\nwater.depth = 1\n";

    static readonly HashSet<string> None = [];

    string Stored => Folder.File("mesh.h5");

    [Fact]
    public void On_any_number_of_ranks_it_is_its_original()
    {
        using var mixed = new SkewedMesh(CellMix.Mixed, 8);
        string file = Folder.Write("case.toml", Water), original = mixed.Override["mesh.file=".Length..];
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 9], Gen.Int[0, 1], Gen.Bool, Gen.Bool).Check(20, sample =>
        {
            (int parts, int ranks, int refine, bool isPeriodic, bool isProjected) = sample;
            string[] keys =
            [
                mixed.Override, $"mesh.refine={refine}", $"mesh.periodic=[{(isPeriodic ? "['top', 'bottom']" : "")}]",
                .. isProjected ? ["mesh.projection={ lon = 0.3, lat = 50 }"] : (string[])[],
            ];
            MeshPartition.Write(isPeriodic ? file : original, isPeriodic ? keys : [], parts, Stored, overwrite: true);
            MeshSource source = CaseReader.Read(file, keys).Mesh.Source;
            (Mesh whole, Mesh stored) = (Mesh.Load(source), PartitionedMesh.Load(source with { File = Stored }, None));
            MeshPart[] split = stored.Split(ranks);
            Assert.Equal(Fingerprint(whole.Whole()), Fingerprint(split));
            Assert.Equal(whole.AllCells().Corners, stored.AllCells().Corners);
            Assert.Equal(whole.BoundarySegments("right"), stored.BoundarySegments("right"));
            Assert.InRange(split.Max(part => part.Count), 1, 1.05 * stored.Count / ranks + 1);
            if (!isProjected) AssertLinked(split, periodY: 1);

            (MeshInfo expected, MeshInfo info) = (MeshInfo.Of(original), PartitionedMesh.Inspect(Stored));
            Assert.Equal((expected.Nodes, expected.Triangles, expected.Quads), (info.Nodes, info.Triangles, info.Quads));
            Assert.Equal(expected.BoundaryEdges, info.BoundaryEdges);
            Assert.Equal(expected.Boundaries.ToArray(), info.Boundaries.ToArray());
            Assert.Equal(expected.Area, info.Area, 1e-12);
        });
    }

    [Fact]
    public void A_rank_reads_only_its_own_pages()
    {
        string file = Folder.Write("case.toml", $"mesh.grid = {{ x = [0, 1], y = [0, 1], cells = [128, 128], periodic = ['x', 'y'] }}\n{Water}");
        MeshPartition.Write(file, [], parts: 4, Stored, overwrite: false);
        byte[] bytes = File.ReadAllBytes(Stored);
        bytes[^20] ^= 1;
        File.WriteAllBytes(Stored, bytes);

        Mesh mesh = PartitionedMesh.Load(FileOf(Stored), None);
        Shares shares = mesh.Partition(4);
        Assert.All([0, 1, 2], rank => Assert.Equal(4096, mesh.Part(shares, rank).Count));
        Assert.Contains("is damaged: the checksum of the cells in rows 12288 to 16383", Assert.Throws<InputException>(() => mesh.Part(shares, 3)).Message);
    }

    [Fact]
    public void A_damaged_file_is_refused_or_the_damage_does_not_matter()
    {
        MeshPartition.Write(Text(Samples.Fort14).File, [], parts: 2, Stored, overwrite: false);
        (byte[] sound, int refused) = (File.ReadAllBytes(Stored), 0);
        string[] expected = Read(FileOf(Stored));
        Gen.Select(Gen.Int[8, sound.Length - 1], Gen.Byte).Check(300, (place, change) =>
        {
            byte[] bytes = change < 32 ? sound[..place] : [.. sound[..place], (byte)(sound[place] ^ change), .. sound[(place + 1)..]];
            try
            {
                Assert.Equal(expected, Read(Bytes(bytes)));
            }
            catch (InputException error)
            {
                Assert.Matches("^[^\n]*the mesh file (is damaged|is an HDF5 file, but not)[^\n]*$", error.Message);
                refused++;
            }
        });
        Assert.InRange(refused, 150, 300);

        static string[] Read(MeshSource source) => [$"{PartitionedMesh.Inspect(source.File).Area}", .. Fingerprint(PartitionedMesh.Load(source, None).Whole())];
    }

    [Fact]
    public void A_case_that_would_make_another_mesh_is_refused()
    {
        MeshSource stored = FileOf(Stored);
        string file = Folder.Write("case.toml", $"mesh.file = '{Gmsh(Samples.Halves + Samples.Periodic + Samples.Named).File}'\n{Water}");
        MeshPartition.Write(file, [], parts: 2, Stored, overwrite: false);
        Assert.Equal(["9", "0"], PartitionedMesh.Load(stored, new HashSet<string> { "9" }).BoundaryNames);
        Assert.Contains("without a condition on 'east'", Refused(stored, "east"));
        Assert.Contains("""mesh.periodic = [], and this case has [["9", "0"]]""", Refused(stored with { Periodic = [("9", "0")] }));
        Assert.Contains("without this case's mesh.projection", Refused(stored with { Projection = new(1, 2) }));

        MeshPartition.Write(file, ["mesh.projection={ lon = 1, lat = 2.5 }", "water.boundary.east.type=wall"], parts: 2, Stored, overwrite: true);
        Assert.Contains("with mesh.projection = { lon = 1, lat = 2.5 }", Refused(stored, "east"));
        Assert.Contains("with a condition on 'east'", Refused(stored with { Projection = new(1, 2.5) }));

        MeshPartition.Write(Text(Samples.Fort14).File, [], parts: 2, Stored, overwrite: true);
        Assert.Contains("no longitudes and latitudes", Refused(stored with { Projection = new(1, 2) }));
        Assert.Contains("HDF5 file, but not a mesh", Refused(FileOf(Repository.File("tests/HpcDg.Tests/Runs/Version1/checkpoint.h5"))));

        static string Refused(MeshSource source, params string[] conditioned) =>
            Assert.Throws<InputException>(() => PartitionedMesh.Load(source, conditioned.ToHashSet())).Message;
    }

    [Fact]
    public void Nothing_is_overwritten_unasked_and_the_input_never()
    {
        string mesh = Text(Samples.Fort14).File, row = Folder.Write("row.toml", $"mesh.grid = {{ x = [0, 1], cells = 4 }}\n{Water}");
        Folder.Write("mesh.h5", "precious");
        Assert.Contains("this file exists", Refused(mesh, Stored, overwrite: false));
        Assert.Contains("the file to be partitioned", Refused(mesh, File.CreateSymbolicLink(Folder.File("link"), mesh).FullName, overwrite: true));
        Assert.Contains("this is a folder", Refused(mesh, Folder.Root, overwrite: true));
        Assert.Contains("cannot be written", Refused(mesh, $"{mesh}/inside.h5", overwrite: true));
        Assert.Contains("A grid needs none", Refused(row, Stored, overwrite: true));
        Assert.Contains("does not exist", Refused(Folder.File("absent"), Stored, overwrite: true));
        Assert.Equal(("precious", Samples.Fort14), (File.ReadAllText(Stored), File.ReadAllText(mesh)));

        static string Refused(string file, string path, bool overwrite) =>
            Assert.Throws<InputException>(() => MeshPartition.Write(file, [], parts: 2, path, overwrite)).Message;
    }

    [Fact]
    public void A_file_of_version_1_is_still_read()
    {
        MeshSource kept = FileOf(Repository.File("tests/HpcDg.Tests/Meshes/Version1/ring.h5"));
        (Mesh original, Mesh stored) = (Mesh.Load(Text(Samples.Fort14)), PartitionedMesh.Load(kept, None));
        Assert.Equal(Fingerprint(original.Whole()), Fingerprint(stored.Split(2)));
        Assert.Equal(original.BoundarySegments("land2"), stored.BoundarySegments("land2"));
        Assert.Equal((true, "open1", 16), (stored.HasDepth, stored.OpenBoundaries.Single(), PartitionedMesh.Inspect(kept.File).Nodes));
    }
}
