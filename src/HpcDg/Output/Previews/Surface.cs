using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace HpcDg.Output.Previews;

/// <summary>A flat triangle between three points of a <see cref="Surface"/>, or, where B is C, a line.</summary>
/// <param name="Tag">From the lowest bit: three for the sides that lie on an element's edge, one for a line of the outline, and then those below.</param>
internal readonly record struct Piece(int A, int B, int C, int Tag)
{
    public const int Outline = 8;

    public int Slice => (Tag >> 4) & 15;

    public static int TagOf(int slice, int degree, int rank) => (slice << 4) | (degree << 8) | (rank << 13);
}

/// <summary>The plane across which a mesh of hexahedra is cut. Any other mesh is its own one slice, on no axis.</summary>
internal readonly record struct Plane(int Axis, double Place)
{
    public static Plane Whole => new(-1, 0);

    /// <summary>The axes that run to the right and upwards.</summary>
    public (int Across, int Up) Axes => Axis switch { 0 => (1, 2), 1 => (0, 2), _ => (0, 1) };
}

/// <summary>A mesh as it is drawn: of bounded size, in the user's coordinates, with values that are linear between its points.</summary>
/// <param name="Divisions">Into how many parts the side of an element is cut, at most. 0 where elements are merged instead.</param>
/// <param name="Degree">The highest of the polynomials that it shows.</param>
internal sealed record Surface(long Elements, int Divisions, int Degree, Plane[] Planes, double[] X, double[] Y, Piece[] Pieces)
{
    public ulong Hash => XxHash3.HashToUInt64(
        MemoryMarshal.AsBytes(Pieces.AsSpan()),
        seed: (long)(XxHash3.HashToUInt64(MemoryMarshal.AsBytes(X.AsSpan())) - XxHash3.HashToUInt64(MemoryMarshal.AsBytes(Y.AsSpan()), seed: 1)));

    public static Surface Read(BinaryReader file)
    {
        (long elements, int divisions, int degree) = (file.ReadInt64(), file.ReadInt32(), file.ReadInt32());
        var planes = new Plane[file.ReadByte()];
        for (int k = 0; k < planes.Length; k++) planes[k] = new(file.ReadInt32(), file.ReadDouble());
        return new(elements, divisions, degree, planes, file.ReadArray<double>(), file.ReadArray<double>(), file.ReadArray<Piece>());
    }

    public void Write(BinaryWriter file)
    {
        file.Write(Elements);
        file.Write(Divisions);
        file.Write(Degree);
        file.Write((byte)Planes.Length);
        foreach ((int axis, double place) in Planes)
        {
            file.Write(axis);
            file.Write(place);
        }
        file.WriteArray(X);
        file.WriteArray(Y);
        file.WriteArray(Pieces);
    }
}
