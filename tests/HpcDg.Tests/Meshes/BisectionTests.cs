using CsCheck;
using HpcDg.Meshes;
using HpcDg.Meshes.Bisection;
using HpcDg.Meshes.Formats;
using HpcDg.Numerics;
using HpcDg.Tests.Support;
using static HpcDg.Tests.Meshes.MeshChecks;

namespace HpcDg.Tests.Meshes;

public sealed class BisectionTests : IDisposable
{
    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Any_sequence_of_meshes_conforms_keeps_area_and_angles_and_can_be_undone()
    {
        using var skewed = new SkewedMesh(CellMix.Triangles, 3, height: 0.4, grading: 5);
        MeshSource[] sources =
        [
            FileOf(skewed.Override.Split('=')[1]), FileOf(folder.Write("fort.14", Samples.Fort14)),
            GridOf(3, 2, Shape.Triangle, periodicX: true), GridOf(1, 1, Shape.Triangle, periodicX: true, periodicY: true),
        ];
        Gen.Select(Gen.OneOfConst([.. sources.Select(source => Mesh.Load(source))]), Gen.Int).Check(16, (original, seed) =>
        {
            (Cells roots, var random, MeshPart first) = (Forest.Roots(original.AllCells()), new Random(seed), original.Whole());
            var leaves = new Leaves(roots, new byte[roots.Count]);
            for (int round = 0; round < 3; round++)
            {
                (Leaves before, byte[] wanted) = (leaves, Wishes(leaves, random));
                leaves = Forest.Grow(roots, before.Levels, wanted);
                Mesh mesh = original.With(leaves.Cells);
                AssertLinked(mesh.Split(2), periodX: 3, periodY: 2);
                Assert.Equal(1, mesh.Whole().Area() / first.Area(), 1e-12);
                Assert.Equal(Lengths(first), Lengths(mesh.Whole()), (a, b) => Math.Abs(a - b) <= 1e-12 * a);
                Assert.InRange(LeastAngle(mesh.Whole()), 0.499 * LeastAngle(first), Math.PI);
                Assert.InRange(leaves.Levels.Max(), 0, wanted.Max() + wanted.Max() % 2);
                Assert.All(before.Overlaps(leaves), overlap => Assert.True(leaves.Levels[overlap.After] >= wanted[overlap.Before]));

                var earlier = new byte[leaves.Count];
                foreach (Overlap overlap in before.Overlaps(leaves))
                    earlier[overlap.After] = Math.Min(before.Levels[overlap.Before], leaves.Levels[overlap.After]);
                if (before.Overlaps(leaves).All(overlap => overlap.Cuts >= 0))
                    Assert.Equal(Print(before), Print(Forest.Grow(roots, leaves.Levels, earlier)));
                Assert.Equal(leaves.Levels, Leaves.WithAreas(roots, [.. Enumerable.Range(0, leaves.Count).Select(leaf => Area(leaves, leaf))]).Levels);
                Assert.Null(Forest.Grow(roots, before.Levels, wanted, most: leaves.Count - 1));
            }
            Assert.Equal(roots.Count, Forest.Grow(roots, leaves.Levels, new byte[leaves.Count]).Count);

            string[] Print(Leaves mesh) => Fingerprint(original.With(mesh.Cells).Whole());
        });
    }

    [Fact]
    public void Depths_are_those_of_the_file()
    {
        Leaves leaves = Adapted(Mesh.Load(FileOf(folder.Write("fort.14", Samples.Fort14))));
        Assert.All(leaves.Cells.Vertices, at => Assert.Equal(1.5 + at.X / 100 + 4 * at.Y / 100, at.Depth, 1e-12));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gmsh_and_our_reader_find_the_saved_mesh(bool isPeriodic)
    {
        Mesh original = Mesh.Load(isPeriodic ? GridOf(3, 2, Shape.Triangle, periodicX: true) : FileOf(folder.Write("fort.14", Samples.Fort14)));
        Mesh mesh = original.With(Adapted(original).Cells);
        using (StreamWriter text = File.CreateText(folder.File("ours.msh"))) GmshWriter.Write(mesh, text);
        Outcome gmsh = Command.Run("gmsh", folder.File("ours.msh"), "-save", "-format", "msh41", "-o", folder.File("theirs.msh")).Expect(0);
        Assert.DoesNotMatch("Error|Warning", gmsh.Output + gmsh.Errors);

        // Gmsh drops the periodic links of any file in format 2.2, its own too, so there the sides are joined by name.
        MeshSource theirs = FileOf(folder.File("theirs.msh")) with { Periodic = isPeriodic ? [("periodic1", "periodic2")] : [] };
        Assert.All([FileOf(folder.File("ours.msh")), theirs], source =>
        {
            MeshPart read = Mesh.Load(source).Whole();
            Assert.Equal((mesh.Count, mesh.Whole().BoundaryCounts()), (read.Count, read.BoundaryCounts()));
            Assert.Equal(1, read.Area() / original.Whole().Area(), 1e-12);
        });
    }

    static Leaves Adapted(Mesh original)
    {
        Cells roots = Forest.Roots(original.AllCells());
        return Forest.Grow(roots, new byte[roots.Count], [.. Enumerable.Range(0, roots.Count).Select(root => (byte)(root % 5))]);
    }

    /// <summary>Half of the time nothing is to be coarsened.</summary>
    static byte[] Wishes(Leaves leaves, Random random)
    {
        int least = random.Next(2) == 0 ? 0 : -3;
        return [.. leaves.Levels.Select(level => (byte)Math.Clamp(level + (random.Next(5) == 0 ? random.Next(4) : least), 0, 8))];
    }

    static double Area(Leaves leaves, int leaf) => Polygon.SignedArea(leaves.Cells.Outline(leaf, new Vertex[Cells.Stride]));

    static double Length((Vertex From, Vertex To) edge) => double.Hypot(edge.To.X - edge.From.X, edge.To.Y - edge.From.Y);

    /// <summary>Of each boundary.</summary>
    static double[] Lengths(MeshPart part) =>
    [
        .. from face in part.Faces()
           let link = part.Across(face.Element, face.Face)
           where link.IsBoundary
           group Length(part.Edge(face.Element, face.Face)) by link.Index into boundary
           orderby boundary.Key
           select boundary.Sum(),
    ];

    static double LeastAngle(MeshPart part) => part.Faces().Min(face =>
    {
        double[] sides = [.. Enumerable.Range(face.Face, 3).Select(k => Length(part.Edge(face.Element, k % 3)))];
        return Math.Acos((sides[1] * sides[1] + sides[2] * sides[2] - sides[0] * sides[0]) / (2 * sides[1] * sides[2]));
    });
}
