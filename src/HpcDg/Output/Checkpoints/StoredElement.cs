using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Output.Hdf5;

namespace HpcDg.Output.Checkpoints;

/// <summary>
/// A row of a checkpoint's table of elements. It has no padding, so its bytes can be summed. Unused corners are zero.
/// A hexahedron is a box of a grid, and is told by its lowest and highest corners alone, with z in the place of the depth.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct StoredElement
{
    /// <summary>Its size in doubles.</summary>
    public const int Length = 17;

    public static readonly Member[] Members =
    [
        new("corners", 0, typeof(double), 4, 3),
        new("across", 96, typeof(long), 4),
        new("across_face", 128, typeof(byte), 4),
        new("corner_count", 132, typeof(short)),
        new("degree", 134, typeof(short)),
    ];

    readonly InlineArray4<Corner> corners;

    /// <summary>The neighbour's global number, or -1 - b on the boundary whose name has index b.</summary>
    readonly InlineArray4<long> across;
    readonly InlineArray4<byte> acrossFace;
    readonly short cornerCount, degree;

    public StoredElement(MeshPart mesh, int element, int degree)
    {
        (cornerCount, this.degree) = ((short)mesh.Shape(element).Corners, (short)degree);
        if (mesh.Shape(element) == Shape.Hex)
        {
            (Vertex low, Vertex high) = (mesh.Corner(element, 0), mesh.Corner(element, 6));
            (corners[0], corners[1]) = (new(low.X, low.Y, low.Z), new(high.X, high.Y, high.Z));
            return;
        }
        for (int k = 0; k < cornerCount; k++)
        {
            FaceLink link = mesh.Across(element, k);
            (double x, double y, double depth) = mesh.Corner(element, k);
            corners[k] = new(x, y, depth);
            (across[k], acrossFace[k]) = link.IsBoundary ? (-1L - link.Index, (byte)0) : (link.Element, link.Face);
        }
    }

    public int Degree => degree;

    /// <summary>Of the triangle between its first three corners.</summary>
    public double Area => Polygon.Turn(new(corners[0].X, corners[0].Y, 0), new(corners[1].X, corners[1].Y, 0), new(corners[2].X, corners[2].Y, 0)) / 2;

    public int Nodes => cornerCount is 2 or 3 or 4 or 8 && degree is >= 0 and < 64
        ? ShapeGeometry.WithCorners(cornerCount).Nodes(degree)
        : throw new InvalidDataException($"an element has {cornerCount} corners and degree {degree}");

    /// <summary>The element at the head of a record that travels between ranks.</summary>
    public static ref StoredElement Heading(Span<double> record) => ref MemoryMarshal.Cast<double, StoredElement>(record)[0];

    readonly record struct Corner(double X, double Y, double Depth);
}
