using System.Runtime.CompilerServices;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>A vector of x, y and z in each lane.</summary>
internal readonly record struct Direction(Lanes X, Lanes Y, Lanes Z)
{
    public Lanes this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    public Lanes Dot(in Direction other) => X * other.X + Y * other.Y + Z * other.Z;

    public Direction Cross(in Direction other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}

/// <summary>The derivatives of place along the reference axes at a point. An axis that the element lacks is one unit long.</summary>
[InlineArray(3)]
internal struct Frame
{
    Direction first;

    public readonly Lanes Jacobian => this[0].Dot(Section(0));

    /// <summary>The Jacobian times the gradient of a reference coordinate: its product with a flux is the contravariant flux.</summary>
    public readonly Direction Section(int axis) => this[(axis + 1) % 3].Cross(this[(axis + 2) % 3]);
}

/// <summary>The maps from the reference element, which are linear along each axis.</summary>
internal sealed unsafe class SpectralGeometry(MeshPart mesh, TensorElement element)
{
    /// <summary>What <see cref="Places"/> writes for each point.</summary>
    public static readonly IReadOnlyList<string> PlaceNames = ["x", "y", "z", "depth"];

    const int Corners = 8, NoSlope = -1;

    /// <summary>The mesh's corners, with r running fastest.</summary>
    static readonly int[] InTensorOrder = [0, 1, 3, 2, 4, 5, 7, 6];

    /// <summary>Whether every element of this rank has its edges along x, y and z.</summary>
    public bool HasBoxesOnly => element.Dimension != 2 || Enumerable.Range(0, mesh.Count).All(own =>
        Enumerable.Range(0, element.Faces.Length).All(face => mesh.AlongFace(own, face) is (0, _) or (_, 0)));

    /// <summary>Writes [point][<see cref="PlaceNames"/>].</summary>
    public void Places(ElementBatch batch, Lattice points, Lanes* places)
    {
        Lanes* values = stackalloc Lanes[Corners];
        for (int name = 0; name < PlaceNames.Count; name++)
        {
            Load(batch, name, values);
            Interpolate(values, points, NoSlope, places + name, PlaceNames.Count);
        }
    }

    public void Frames(ElementBatch batch, Lattice points, Frame* frames)
    {
        Lanes* values = stackalloc Lanes[Corners];
        for (int name = 0; name < 3; name++)
        {
            // Offsets from one corner lose no digits far from the origin.
            Load(batch, name, values);
            for (int k = Corners - 1; k >= 0; k--) values[k] -= values[0];
            for (int axis = 0; axis < 3; axis++)
            {
                Lanes* slopes = (Lanes*)frames + 3 * axis + name;
                if (Math.Max(axis, name) < element.Dimension) Interpolate(values, points, axis, slopes, 9);
                else for (int p = 0; p < points.Count; p++) slopes[9 * p] = All(axis == name ? 1 : 0);
            }
        }
    }

    /// <summary>One axis after another, so that what does not change along an axis keeps its bits.</summary>
    static void Interpolate(Lanes* at, Lattice points, int slopeAxis, Lanes* output, int stride)
    {
        foreach (double t in points[2].Points)
        {
            Lanes a = Between(at[0], at[4], t, slopeAxis == 2), b = Between(at[1], at[5], t, slopeAxis == 2);
            Lanes c = Between(at[2], at[6], t, slopeAxis == 2), d = Between(at[3], at[7], t, slopeAxis == 2);
            foreach (double s in points[1].Points)
            {
                Lanes left = Between(a, c, s, slopeAxis == 1), right = Between(b, d, s, slopeAxis == 1);
                foreach (double r in points[0].Points)
                {
                    *output = Between(left, right, r, slopeAxis == 0);
                    output += stride;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes Between(Lanes from, Lanes to, double at, bool slope) => slope ? 0.5 * (to - from) : at == 1 ? to : Fma(All((1 + at) / 2), to - from, from);

    void Load(ElementBatch batch, int name, Lanes* values)
    {
        for (int k = 0; k < Corners; k++)
        {
            for (int lane = 0; lane < Width && k < element.Shape.Corners; lane++)
            {
                Vertex corner = mesh.Corner(batch.Element(lane), InTensorOrder[k]);
                Lane(values + k, lane) = name < 3 ? corner[name] : corner.Depth;
            }
            values[k] = values[k % element.Shape.Corners];
        }
    }
}
