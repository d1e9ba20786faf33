using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Ranks;

namespace HpcDg.Tests.Output;

public class HexahedronTests : FolderTest
{
    static readonly SingleRank Ranks = new();

    [Fact]
    public void VTK_finds_the_exact_polynomial_between_the_nodes_at_degrees_0_to_7()
    {
        using (RunFolder folder = Open(new(top: 6), restart: null))
        {
            folder.Begin();
            folder.WriteFields(0);
        }
        Python("read_hexahedra.py", Directory.GetFiles(Result("fields"), "*.hdf").Single());
    }

    [Fact]
    public void A_checkpoint_gives_back_every_node_and_tells_one_height_from_another()
    {
        Block written = new(top: 6), loaded = new(top: 6);
        foreach (double[] nodes in written.State) Array.Fill(nodes, nodes.Length);
        using (RunFolder folder = Open(written, restart: null))
        {
            folder.Begin();
            folder.WriteCheckpoint(KnownRun.Clock(1));
        }
        Open(loaded, "latest").Dispose();
        Assert.Equal(written.State, loaded.State);
        Assert.Contains("the mesh has other corners", Assert.Throws<InputException>(() => Open(new(top: 7), "latest")).Message);
    }

    RunFolder Open(Block solution, string? restart) => RunFolder.Open(
        Result(""), restart, false, new("", new Dictionary<string, string>()), Fresh.Formats,
        () => new(solution, solution, [], StationSet.Locate([], solution, Ranks)), Ranks, _ => { });

    /// <summary>Eight boxes. Box n has degree n, and shows the Chebyshev polynomial of that degree along a slanting line.</summary>
    sealed class Block : ISolution
    {
        public Block(double top)
        {
            var grid = new Grid(new(0, 2, 2, false), new(0, 4, 2, false), Shape.Hex, new(0, top, 2, false));
            Mesh = HpcDg.Meshes.Mesh.Load(new(new SourceLine("case.toml")) { Grid = grid }).Distribute(Ranks);
            State = [.. Enumerable.Range(0, Mesh.Count).Select(element => new double[Shape.Hex.Nodes(Degree(element))])];
        }

        public double[][] State { get; }

        public MeshPart Mesh { get; }

        public IReadOnlyList<string> Fields => ["c"];

        public IReadOnlyList<string> Backdrop => [];

        public int Variables => 1;

        public int Degree(int element) => (int)Mesh.Number(element);

        public void Export(int element, Span<double> values) => State[element].CopyTo(values);

        public void Import(int element, ReadOnlySpan<double> values) => values.CopyTo(State[element]);

        public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points) => (_, values) =>
        {
            foreach ((int k, ReferencePoint at) in points.Index()) values[k] = Math.Cos(degree * Math.Acos(0.5 * at.R - 0.3 * at.S + 0.15 * at.T));
        };
    }
}
