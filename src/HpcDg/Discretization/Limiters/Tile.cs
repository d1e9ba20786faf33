using System.Runtime.Intrinsics;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>A piece of place and time that is linear along each of its three coordinates, which run from 0 to 1. A flat one ignores the third.</summary>
/// <param name="Bottom">Where the third coordinate is 0.</param>
/// <param name="Top">Where it is 1.</param>
internal readonly record struct Tile(Tile.Sheet Bottom, Tile.Sheet Top)
{
    /// <summary>What <see cref="Coordinate"/> gives, before the time.</summary>
    public static readonly string[] Places = ["x", "y", "z", "depth"];

    public bool IsFlat { get; } = Bottom == Top;

    /// <summary>A triangle has one corner twice, and an interval both.</summary>
    public static Tile OfElement(MeshPart mesh, int element, double time)
    {
        int corners = Math.Min(mesh.Shape(element).Corners, 4);
        Lanes Corner(int corner) => At(mesh.Corner(element, corner), time);
        Sheet From(int first) =>
            new(Corner(first), Corner(first + 1), Corner(first + Math.Min(2, corners - 1)), Corner(first + (corners == 2 ? 0 : corners - 1)));
        return new(From(0), From(mesh.Dimension == 3 ? 4 : 0));
    }

    /// <summary>A segment, or a rectangle given as two segments, between two times.</summary>
    public static Tile Swept(Vertex[] corners, double start, double end)
    {
        Sheet Of(Vertex from, Vertex to) => new(At(from, start), At(to, start), At(to, end), At(from, end));
        return new(Of(corners[0], corners[1]), Of(corners[^2], corners[^1]));
    }

    public Lanes Coordinate(int axis, Lanes a, Lanes b, Lanes c)
    {
        Lanes below = Bottom.Coordinate(axis, a, b);
        return IsFlat ? below : below + c * (Top.Coordinate(axis, a, b) - below);
    }

    static Lanes At(Vertex place, double time) => Vector512.Create(place.X, place.Y, place.Z, place.Depth, time, 0, 0, 0);

    /// <summary>Four corners in order round it, each with its places and its time in the lanes.</summary>
    public readonly record struct Sheet(Lanes A, Lanes B, Lanes C, Lanes D)
    {
        public Lanes Coordinate(int axis, Lanes a, Lanes b) =>
            All(A[axis]) + a * (B[axis] - A[axis]) + b * (D[axis] - A[axis]) + a * b * (C[axis] - D[axis] - (B[axis] - A[axis]));
    }
}
