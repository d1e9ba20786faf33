using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Tests.Meshes;

/// <summary>What holds for every mesh, judged from its parts alone.</summary>
internal static class MeshChecks
{
    public static readonly SourceLine Case = new("case.toml", 3);

    public static MeshSource GridOf(int nx, int ny, Shape shape, bool periodicX = false, bool periodicY = false) =>
        new(Case) { Grid = new(new(-1, 2, nx, periodicX), new(0.1, 2.1, ny, periodicY), shape) };

    public static MeshSource FileOf(string path) => new(Case) { File = path };

    public static MeshPart Whole(this Mesh mesh) => mesh.Distribute(new SingleRank());

    public static MeshPart[] Split(this Mesh mesh, int ranks)
    {
        Shares shares = mesh.Partition(ranks);
        return [.. Enumerable.Range(0, ranks).Select(rank => mesh.Part(shares, rank))];
    }

    public static IEnumerable<(int Element, int Face)> Faces(this MeshPart part) =>
        from element in Enumerable.Range(0, part.Count)
        from face in Enumerable.Range(0, part.Shape(element).Corners)
        select (element, face);

    public static (Vertex From, Vertex To) Edge(this MeshPart part, int element, int face) =>
        (part.Corner(element, face), part.Corner(element, (face + 1) % part.Shape(element).Corners));

    /// <summary>By the trapezium rule around each element, so a clockwise one counts against the sum.</summary>
    public static double Area(this MeshPart part) =>
        part.Faces().Select(face => part.Edge(face.Element, face.Face))
            .Sum(edge => (edge.From.X + edge.To.X) * (edge.To.Y - edge.From.Y) / 2);

    /// <summary>The boundaries and their edge counts, as "left:2 right:2".</summary>
    public static string BoundaryCounts(this MeshPart part) => string.Join(' ', part.Faces()
        .Select(face => part.Across(face.Element, face.Face)).Where(link => link.IsBoundary)
        .CountBy(link => link.Index).OrderBy(count => count.Key).Select(count => $"{part.BoundaryNames[count.Key]}:{count.Value}"));

    /// <summary>Each element has one owner, and each link is returned along the same edge, or along one that lies a period away.</summary>
    public static void AssertLinked(MeshPart[] parts, double periodX = 0, double periodY = 0)
    {
        var homes = parts.SelectMany((part, rank) => Enumerable.Range(0, part.Count).Select(element => (Rank: rank, Element: element)))
            .ToDictionary(home => parts[home.Rank].Number(home.Element));
        Assert.Equal(Enumerable.Range(0, (int)parts[0].GlobalCount).Select(number => (long)number), homes.Keys.Order());
        foreach ((int rank, MeshPart part) in parts.Index())
        {
            foreach ((int element, int face) in part.Faces())
            {
                if (part.Across(element, face) is not { IsBoundary: false } link) continue;
                (int owner, int other) = homes[link.Element];
                FaceLink back = parts[owner].Across(other, link.Face);
                Assert.True(owner == link.Rank && (owner != rank || other == link.Index));
                Assert.True(back.Element == part.Number(element) && back.Face == face);

                var (mine, theirs) = (part.Edge(element, face), parts[owner].Edge(other, link.Face));
                (double x, double y) = (theirs.To.X - mine.From.X, theirs.To.Y - mine.From.Y);
                Assert.True(Near(x, theirs.From.X - mine.To.X) && Near(y, theirs.From.Y - mine.To.Y));
                Assert.True((x, y) == (0, 0) || Near(Math.Abs(x), periodX) && Near(y, 0) || Near(Math.Abs(y), periodY) && Near(x, 0));
            }
        }

        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-14;
    }

    /// <summary>Everything about each element that must not depend on the ranks, in the order of their numbers.</summary>
    public static string[] Fingerprint(params MeshPart[] parts) =>
    [
        .. from part in parts
           from face in part.Faces()
           let link = part.Across(face.Element, face.Face)
           let across = link.IsBoundary ? part.BoundaryNames[link.Index] : $"{link.Element} {link.Face}"
           orderby part.Number(face.Element), face.Face
           select $"{part.Corner(face.Element, face.Face)} {across}",
    ];
}
