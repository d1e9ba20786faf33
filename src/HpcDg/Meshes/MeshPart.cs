using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>A corner of an element: its place after projection, and the depth that the mesh file gives there (or 0).</summary>
internal readonly record struct Vertex(double X, double Y, double Depth)
{
    /// <summary>0, except on a grid of three dimensions.</summary>
    public double Z { get; init; }

    public double this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };
}

/// <summary>What lies across a face. In the plane, two elements run along their common face in opposite directions; hexahedra, in the same.</summary>
/// <param name="Element">The neighbour's global number, or -1 on a boundary.</param>
/// <param name="Rank">The rank that owns the neighbour.</param>
/// <param name="Index">The neighbour's local index if this rank owns it; on a boundary, the index of the boundary's name.</param>
/// <param name="Face">Which of the neighbour's faces this is.</param>
internal readonly record struct FaceLink(long Element, int Rank, int Index, byte Face)
{
    public bool IsBoundary => Element < 0;
}

/// <summary>How short an element's own time step is expected to be. It serves to sort and share out the work, and has no effect on results.</summary>
/// <param name="Level">How often the long step is halved.</param>
/// <param name="Margin">A coarse measure of how far it is from the next level, so that those which will change together are kept together.</param>
internal readonly record struct Cadence(byte Level, byte Margin);

/// <summary>The elements that one rank owns, in the order of a space-filling curve. There may be none.</summary>
internal sealed class MeshPart(
    long globalCount, IReadOnlyList<string> boundaryNames, long[] numbers, Shape[] shapes,
    Vertex[] vertices, long[] vertexNumbers, int[] corners, FaceLink[] links)
{
    public int Count => numbers.Length;

    public long GlobalCount => globalCount;

    public IReadOnlyList<string> BoundaryNames => boundaryNames;

    public int Dimension { get; init; } = 2;

    public Projection? Projection { get; init; }

    /// <summary>Null until the first state has told them.</summary>
    public Cadence[]? Cadences { get; private set; }

    /// <summary>Null where they are the numbers.</summary>
    public long[]? Addresses { private get; init; }

    /// <summary>The places that each element takes in the arrays of corners and of links.</summary>
    public static (int Corners, int Faces) Strides(int dimension) =>
        dimension == 3 ? (Numerics.Shape.Hex.Corners, Numerics.Shape.Hex.Faces) : (ShapeGeometry.MostCorners, ShapeGeometry.MostCorners);

    /// <summary>A point as a message gives it, in the user's own coordinates: degrees, if there is a projection.</summary>
    public string Describe(double x, double y, double z = 0) => Dimension switch
    {
        1 => $"x = {x:G7}",
        2 => Wording.Place(x, y, Projection),
        _ => $"{Wording.Place(x, y, Projection)[..^1]}, {z:G7})",
    };

    public string Describe(Vertex place) => Describe(place.X, place.Y, place.Z);

    /// <summary>An element's global number: its place among the cells of the whole mesh, from 0, on any number of ranks.</summary>
    public long Number(int element) => numbers[element];

    /// <summary>Where the mesh's <see cref="Topology"/> keeps an element.</summary>
    public long Address(int element) => (Addresses ?? numbers)[element];

    /// <summary>The same elements, with a cadence for each.</summary>
    public MeshPart With(Cadence[]? cadences)
    {
        var copy = (MeshPart)MemberwiseClone();
        copy.Cadences = cadences;
        return copy;
    }

    public Cadence Cadence(int element) => Cadences?[element] ?? default;

    public Shape Shape(int element) => shapes[element];

    public Vertex Corner(int element, int corner) => vertices[corners[element * Strides(Dimension).Corners + corner]];

    /// <summary>A corner's global number, on any number of ranks. Corners that periodic sides join have one; numbers may have gaps.</summary>
    public long VertexNumber(int element, int corner) => vertexNumbers[corners[element * Strides(Dimension).Corners + corner]];

    public FaceLink Across(int element, int face) => links[element * Strides(Dimension).Faces + face];

    /// <summary>From the start of a face in the plane to its end, with the element on the left. An interval's faces run across its unit width.</summary>
    public (double X, double Y) AlongFace(int element, int face)
    {
        if (Dimension == 1) return (0, shapes[element].Corner(face).R);
        Vertex from = Corner(element, face), to = Corner(element, shapes[element].FaceEnd(face));
        return (to.X - from.X, to.Y - from.Y);
    }

    public Vertex Centre(int element) => At(element, shapes[element].Centre);

    /// <summary>An element for a message: by the number that the field files give it, and its place.</summary>
    public string DescribeElement(int element) => $"element {Number(element)} near {Describe(Centre(element))}";

    /// <summary>Place and depth at a point of an element.</summary>
    public Vertex At(int element, ReferencePoint point)
    {
        // Summing offsets from one corner keeps a flat bed flat, and loses no digits far from the origin.
        Vertex origin = Corner(element, 0);
        double x = 0, y = 0, z = 0, depth = 0;
        for (int k = 1; k < shapes[element].Corners; k++)
        {
            Vertex corner = Corner(element, k);
            double weight = shapes[element].CornerWeight(k, point);
            x += weight * (corner.X - origin.X);
            y += weight * (corner.Y - origin.Y);
            z += weight * (corner.Z - origin.Z);
            depth += weight * (corner.Depth - origin.Depth);
        }
        return new(origin.X + x, origin.Y + y, origin.Depth + depth) { Z = origin.Z + z };
    }
}
