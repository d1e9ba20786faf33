using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>
/// An upper estimate of the fastest decay in an element: the sum over its faces of conductance * trace constant / (J h), times a factor
/// that is fitted to the largest eigenvalues on regular, thin, sheared and random meshes. See docs/diffusion.md.
/// </summary>
internal sealed unsafe class Stiffness(DiffusionScheme scheme, Medium medium, DgSpace space)
{
    /// <param name="sides">The conductances and splits of the batch's faces.</param>
    public Lanes Rate(Batch batch, FaceSplits sides)
    {
        (ElementOperator op, Bulk bulk) = (batch.Operator, medium.BulkOf(batch));
        Lanes fastest = default;
        for (int k = 0; k < medium.Variables.Length; k++)
        {
            Lanes sum = default;
            for (int face = 0; face < op.Faces; face++)
            {
                Lanes own = sides.Own(face, k), weight = sides[face, k].Weight, theirs = Lanes.One - weight;
                // CDG doubles the penalty of two opposite faces that one element holds.
                if (scheme == DiffusionScheme.Cdg && op.Shape != Shape.Triangle)
                    own += own * weight * sides[(face + op.Faces / 2) % op.Faces, k].Weight;
                sum += Max(own, theirs * theirs * sides.Other(face, k));
            }
            fastest = Max(fastest, sum);
        }

        return medium.Elements[batch].Bounds.Constant * Factor(scheme, batch, space, bulk.Evenness) * bulk.InverseCapacity * fastest;
    }

    /// <param name="evenness">The least coefficient in each element over the largest.</param>
    public static Lanes Factor(DiffusionScheme scheme, Batch batch, DgSpace space, Lanes evenness)
    {
        (double even, double rough) = Factors(scheme, batch.Operator.Shape, batch.Operator.Degree);
        return All(rough) + (even - rough) * evenness * Squareness(batch, space);
    }

    /// <summary>On a rectangle of one diffusivity, the other terms of IP cancel much of its penalty. Elsewhere they may cancel none.</summary>
    static (double Even, double Rough) Factors(DiffusionScheme scheme, Shape shape, int n) => (scheme, shape) switch
    {
        (DiffusionScheme.Ip, _) when n == 0 => (1, 1),
        (DiffusionScheme.Ip, Shape.Triangle) => (0.6 + 0.1 / n, 0.75 + 0.15 / n),
        (DiffusionScheme.Ip, _) => (Math.Max(0.25, 0.14 + 0.92 / (n + 1)), 0.52 + 0.5 / (n + 1)),
        _ when n == 0 => (4, 4),
        (DiffusionScheme.Ldg, Shape.Triangle) => Both(0.52 + 0.96 / n),
        (DiffusionScheme.Cdg, Shape.Triangle) => Both(0.9 + 1.55 / n),
        (DiffusionScheme.Cdg, _) => Both(0.9 + 1.35 / (n * Math.Sqrt(n))),
        _ => Both(0.76 + 1.2 / (n * Math.Sqrt(n))),
    };

    static (double, double) Both(double factor) => (factor, factor);

    /// <summary>1 on a simplex or a rectangle, and 0 on a quad with an angle more than 30 degrees from square.</summary>
    static Lanes Squareness(Batch batch, DgSpace space)
    {
        FaceGeometry* faces = space.Faces.OfBatch[batch.Index].Geometry;
        Lanes cosine = default;
        for (int face = 0; face < 4 && batch.Operator.Shape == Shape.Quad; face++)
            cosine = Max(cosine, Abs(faces[face].Normal.Across(faces[(face + 1) % 4].Normal.X, faces[(face + 1) % 4].Normal.Y)));
        return Max(Lanes.One - 2 * cosine, Lanes.Zero);
    }
}
