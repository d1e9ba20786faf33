using System.Text;
using CsCheck;
using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

/// <summary>Grids and refinements, of which each rank makes its own part.</summary>
public class InPlaceTests : MeshFileTests
{
    [Fact]
    public void The_parts_of_a_grid_are_those_of_a_file_that_lists_it() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 6], Gen.OneOfConst(Shape.Triangle, Shape.Quad), Gen.Bool, Gen.Bool, Gen.Int[0, 1], Gen.Int[1, 9])
        .Check(40, sample =>
        {
            (int nx, int ny, Shape shape, bool periodicX, bool periodicY, int refine, int ranks) = sample;
            MeshSource grid = GridOf(nx, ny, shape, periodicX, periodicY) with { Refine = refine, Projection = new(0.3, 50) };
            MeshSource file = grid with
            {
                Grid = null,
                File = Text(Listed(grid.Grid)).File,
                Periodic = [.. Grid.Sides.Zip(grid.Grid.Axes).Where(axis => axis.Second.Periodic).Select(axis => axis.First)],
            };
            (Mesh made, Mesh read) = (Mesh.Load(grid), Mesh.Load(file));
            Assert.Equal(Fingerprint(read.Whole()), Fingerprint(made.Split(ranks)));
            Assert.All(made.BoundaryNames, name => Assert.Equal(read.BoundarySegments(name), made.BoundarySegments(name)));
        });

    /// <summary>Connecting the listed children by their shared vertices knows nothing of how refinement links them.</summary>
    [Fact]
    public void Refined_cells_meet_where_they_share_vertices()
    {
        using var mixed = new SkewedMesh(CellMix.Mixed, 3);
        Cells cells = Mesh.Load(FileOf(mixed.Override["mesh.file=".Length..]) with { Refine = 2 }).AllCells();
        var draft = new MeshDraft(Case, projection: null);
        draft.Vertices.AddRange(cells.Vertices);
        draft.Corners.AddRange(cells.Corners);
        Assert.Equal(Connectivity.Connect(draft).Across, cells.Across.Select(face => Math.Max(face, Cells.None)));
        Assert.Equal(cells.VertexCount, cells.Vertices.Distinct().Count());
    }

    [Theory]
    [InlineData(70_001, 40_000, 0)]
    [InlineData(1000, 1100, 6)]
    public void One_rank_makes_its_part_of_more_than_2_to_the_32_cells(int nx, int ny, int refine)
    {
        const int Ranks = 550_000;
        Mesh mesh = Mesh.Load(GridOf(nx, ny, Shape.Triangle, periodicX: true) with { Refine = refine });
        Shares shares = mesh.Partition(Ranks);
        int rank = shares.Find(mesh.Count - 1).Part;
        MeshPart part = mesh.Part(shares, rank);
        Assert.Equal((2L * nx * ny) << 2 * refine, part.GlobalCount);
        Assert.Equal((double)part.GlobalCount / Ranks, part.Count, 1.0);
        Assert.Equal(1, part.Area() / (6.0 * part.Count / part.GlobalCount), 1e-6);
        Assert.Equal(part.GlobalCount - 1, Enumerable.Range(0, part.Count).Max(part.Number));
        Assert.InRange(part.Faces().Max(at => part.VertexNumber(at.Element, at.Face)), 1L << 31, long.MaxValue);

        int neighbour = part.Faces().Select(at => part.Across(at.Element, at.Face).Rank).First(owner => owner != rank);
        MeshPart other = mesh.Part(shares, neighbour);
        Dictionary<long, int> theirs = Enumerable.Range(0, other.Count).ToDictionary(other.Number);
        Assert.All(part.Faces().Where(at => part.Across(at.Element, at.Face).Rank == neighbour), at =>
        {
            FaceLink link = part.Across(at.Element, at.Face);
            Assert.Equal(new(part.Number(at.Element), rank, Cells.None, (byte)at.Face), other.Across(theirs[link.Element], link.Face));
            Assert.Equal(part.VertexNumber(at.Element, at.Face), other.VertexNumber(theirs[link.Element], (link.Face + 1) % 3));
        });
    }

    [Fact]
    public void A_route_through_a_grid_takes_each_cell_once() => Gen.Select(Gen.Long[1, 9].Array[2, 3], Gen.Int[1, 2], Gen.Int[1, 200]).Check(200, sample =>
    {
        (long[] lengths, int cellsInBox, int pieces) = sample;
        Route route = Snake.Through(lengths, cellsInBox, pieces);
        long[] positions = [.. Shares.Stretch(0, lengths.Aggregate((long)cellsInBox, (count, length) => count * length))];
        Assert.Equal(positions, positions.Select(route.AddressAt).Order());
        Assert.Equal(positions, positions.Select(route.AddressAt).Select(route.PositionOf));
    });

    /// <summary>Against equal squares or cubes, whose sides need not add up.</summary>
    [Theory]
    [InlineData(Shape.Quad, 100, 0, 7, 1.25)]
    [InlineData(Shape.Triangle, 100, 0, 37, 1.15)]
    [InlineData(Shape.Hex, 24, 0, 30, 1.2)]
    [InlineData(Shape.Quad, 1, 6, 7, 1.5)]
    [InlineData(Shape.Triangle, 1, 9, 5, 1.5)]
    internal void Parts_are_even_and_compact_however_few_cells_were_refined(Shape shape, int side, int refine, int ranks, double excess)
    {
        var axis = new GridAxis(0, 1, side, Periodic: false);
        Mesh mesh = Mesh.Load(new(Case) { Grid = new(axis, axis, shape, axis), Refine = refine });
        PartSize[] sizes = mesh.Partition(ranks).Measure(mesh.Topology);
        Assert.Equal(mesh.Count, sizes.Sum(size => size.Elements));
        Assert.InRange(sizes.Max(size => size.Elements), 1, (refine == 0 ? 1 : 1.04) * mesh.Count / ranks + 1);
        double ideal = shape.Dimension * (Math.Pow(ranks, 1.0 / shape.Dimension) - 1) * Math.Pow(side << refine, shape.Dimension - 1);
        Assert.InRange(sizes.Sum(size => size.HaloFaces) / 2, 0.8 * ideal, excess * ideal);
    }

    [Fact]
    public void Each_time_level_is_shared_out_by_blocks_of_a_large_mesh()
    {
        const int Side = 400, Ranks = 6;
        Mesh mesh = Mesh.Load(GridOf(Side, Side, Shape.Quad));
        Load[] loads = [.. Shares.Stretch(0, mesh.Count).Select(cell => new Load(cell, 1, (byte)(cell % Side < 90 && cell / Side < 130 ? 3 : 0)))];
        Shares shares = Partitioning.ByLoad(mesh.Topology, loads, Ranks, new SingleRank());
        Assert.InRange(new Blocks(mesh.Topology, Ranks).Count, 1, mesh.Count / 4);
        Assert.All(loads.GroupBy(load => load.Level), level =>
            Assert.InRange(level.CountBy(load => shares.Find(load.Address).Part).Max(part => part.Value), 1, 1.05 * level.Count() / Ranks));
    }

    static string Listed(Grid grid)
    {
        (int nx, int ny) = (grid.X.Cells, grid.Y.Cells);
        var text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n4\n");
        text.Append($"1 1 \"left\"\n1 2 \"right\"\n1 3 \"bottom\"\n1 4 \"top\"\n$EndPhysicalNames\n$Nodes\n{Node(nx, ny)}\n");
        List<string> elements = [];
        for (int j = 0; j <= ny; j++)
        {
            for (int i = 0; i <= nx; i++)
            {
                text.Append($"{Node(i, j)} {grid.X.Place(i)} {grid.Y.Place(j)} 0\n");
                (int a, int b, int c, int d) = (Node(i, j), Node(i + 1, j), Node(i + 1, j + 1), Node(i, j + 1));
                if (i < nx && j < ny) elements.AddRange(grid.Shape == Shape.Quad ? [$"3 1 9 {a} {b} {c} {d}"] : [$"2 1 9 {a} {b} {c}", $"2 1 9 {a} {c} {d}"]);
                if (j < ny && i % nx == 0) elements.Add($"1 1 {1 + i / nx} {a} {d}");
                if (i < nx && j % ny == 0) elements.Add($"1 1 {3 + j / ny} {a} {b}");
            }
        }
        return $"{text}$EndNodes\n$Elements\n{elements.Count}\n{string.Concat(elements.Select((element, k) => $"{k + 1} {element}\n"))}$EndElements\n";

        int Node(int i, int j) => j * (nx + 1) + i + 1;
    }
}
