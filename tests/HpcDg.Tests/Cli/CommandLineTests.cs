using System.Diagnostics;
using System.Text.Json.Nodes;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    /// <summary>A rectangle of 3 by 2 in two triangles, with one named side.</summary>
    const string Mesh = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        1
        1 1 "sea [é]\"
        $EndPhysicalNames
        $Nodes
        4
        1 0 0 0
        2 3 0 0
        3 3 2 0
        4 0 2 0
        $EndNodes
        $Elements
        3
        1 1 2 1 1 1 2
        2 2 2 2 1 1 2 3
        3 2 2 2 1 1 3 4
        $EndElements
        """;

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Help_is_printed_once_and_has_an_example()
    {
        Outcome help = Hpcdg.Run(2, "--help").Expect(0);
        Assert.Equal(Hpcdg.Run(1, "--help"), help);
        Assert.Contains("\n  hpcdg run ", help.Output);
        Assert.Empty(help.Errors);
    }

    [Theory]
    [InlineData(1, "Give a command")]
    [InlineData(3, "Unknown command 'mseh'. Did you mean 'mesh'?", "mseh")]
    [InlineData(1, "Unknown option '--jsno'. Did you mean '--json'?", "mesh", "info", "--jsno")]
    [InlineData(1, "mpiexec -n RANKS hpcdg", "mesh", "info", "a.msh", "-n", "2")]
    [InlineData(1, "FILE takes a path", "mesh", "info", "")]
    [InlineData(3, "absent.msh", "mesh", "info", "absent.msh")]
    public void Bad_input_exits_2_with_one_line(int ranks, string message, params string[] arguments)
    {
        Outcome outcome = Hpcdg.Run(ranks, arguments).Expect(2);
        Assert.Empty(outcome.Output);
        Assert.Contains(message, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    [Fact]
    public void Mesh_info_prints_one_JSON_document_even_for_a_file_that_starts_with_an_at_sign()
    {
        folder.Write("@bay.msh", Mesh);
        ProcessStartInfo start = Hpcdg.Start(2, "mesh", "info", "--json", "@bay.msh");
        start.WorkingDirectory = folder.Root;
        JsonNode info = JsonNode.Parse(Command.Run(start).Expect(0).Output);
        Assert.Equal([4, 2, 0, 6, 4], new[] { "nodes", "triangles", "quads", "area", "boundary_edges" }.Select(key => (double)info[key]));
        Assert.Equal(1, (int)info["boundaries"][@"sea [é]\"]);
    }

    [Fact]
    public void Mesh_info_prints_a_table() =>
        Assert.Matches(@"(?s)\ntriangles +2\n.*\n  sea \[é\]\\ +1\n", Hpcdg.Run(1, "mesh", "info", folder.Write("bay.msh", Mesh)).Output);
}
