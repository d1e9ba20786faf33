using System.Runtime.CompilerServices;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

internal readonly record struct FaceGeometry(Normal Normal, Lanes HalfLength);

/// <summary>A few faces in each lane, whose fluxes are evaluated together at the points of one rule.</summary>
internal abstract unsafe class FaceSet(int faces, LineRule rule, long firstPoint, FaceGeometry* geometry)
{
    public int Faces => faces;

    public LineRule Rule => rule;

    public int PointsPerFace { get; } = rule.Count;

    public int Points => faces * PointsPerFace;

    /// <summary>Its first row in a table over the points of all sets.</summary>
    public long FirstPoint => firstPoint;

    public FaceGeometry* Geometry => geometry;

    /// <summary>The length of all its faces together.</summary>
    public Lanes Perimeter
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Lanes sum = default;
            for (int face = 0; face < faces; face++) sum += 2 * geometry[face].HalfLength;
            return sum;
        }
    }

    public abstract Side Side(int face, int lane);

    /// <summary>A field's values at the points, as [face][point][variable], from inside and from outside.</summary>
    public abstract void Trace(Field field, Lanes* inner, Lanes* outer, Lanes* scratch);

    /// <summary>The rule's weighted sum over one face.</summary>
    public Lanes Sum(Lanes* values, int stride)
    {
        Lanes sum = Lanes.Zero;
        for (int p = 0; p < PointsPerFace; p++) sum = Fma(All(rule.Weights[p]), values[p * stride], sum);
        return sum;
    }

    public void Survey(MeshPart mesh)
    {
        for (int face = 0; face < faces; face++)
        {
            Lanes dx = default, dy = default;
            for (int lane = 0; lane < Width; lane++)
            {
                (int element, int corner) = Side(face, lane);
                (Lane(&dx, lane), Lane(&dy, lane)) = mesh.AlongFace(element, corner);
            }
            Lanes length = Sqrt(dx * dx + dy * dy);
            geometry[face] = new(new(dy / length, -dx / length), length / 2);
        }
    }
}
