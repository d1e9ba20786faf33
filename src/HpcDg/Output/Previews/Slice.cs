using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Output.Previews;

/// <summary>This rank's elements in one plane.</summary>
/// <param name="Level">Where the plane cuts them, in the reference element. On a grid that is the same in all.</param>
internal sealed record Slice(Plane Plane, int[] Elements, double Level)
{
    /// <summary>The axes and shares of their lengths at which a grid is cut. The first is shown first.</summary>
    static readonly (int Axis, double Share)[] Cuts = [(2, 0.5), (2, 0), (2, 0.25), (2, 0.75), (1, 0.25), (1, 0.5), (1, 0.75), (0, 0.25), (0, 0.5), (0, 0.75)];

    /// <summary>Collective.</summary>
    public static Slice[] Of(MeshPart mesh, Communicator ranks)
    {
        var all = new int[mesh.Count];
        for (int element = 0; element < all.Length; element++) all[element] = element;
        return mesh.Dimension < 3 ? [new(Plane.Whole, all, 0)] : Through(mesh, all, Bounds(mesh, ranks));
    }

    /// <summary>Collective. The lowest x, y and z of a mesh, and then the highest, negated.</summary>
    public static double[] Bounds(MeshPart mesh, Communicator ranks)
    {
        double[] bounds = [.. Enumerable.Repeat(double.PositiveInfinity, 6)];
        for (int element = 0; element < mesh.Count; element++)
        {
            for (int corner = 0; corner < mesh.Shape(element).Corners; corner++)
            {
                Vertex at = mesh.Corner(element, corner);
                for (int axis = 0; axis < mesh.Dimension; axis++)
                    (bounds[axis], bounds[3 + axis]) = (double.MinNative(bounds[axis], at[axis]), double.MinNative(bounds[3 + axis], -at[axis]));
            }
        }
        ranks.Reduce(bounds, Reduction.Min);
        return bounds;
    }

    public static Shape Section(Shape shape) => shape == Shape.Hex ? Shape.Quad : shape;

    /// <summary>From the section of an element into the element.</summary>
    public ReferencePoint Lift(ReferencePoint point) => Plane.Axis switch
    {
        0 => new(Level, point.R, point.S),
        1 => new(point.R, Level, point.S),
        2 => new(point.R, point.S, Level),
        _ => point,
    };

    static Slice[] Through(MeshPart mesh, int[] all, double[] bounds) => Array.ConvertAll(Cuts, cut =>
    {
        double place = bounds[cut.Axis] - cut.Share * (bounds[3 + cut.Axis] + bounds[cut.Axis]);
        double Side(int element, int corner) => mesh.Corner(element, corner)[cut.Axis];
        int[] elements = Array.FindAll(all, element => Side(element, 0) <= place && place < Side(element, 6));
        return new Slice(new(cut.Axis, place), elements, elements is [var one, ..] ? 2 * (place - Side(one, 0)) / (Side(one, 6) - Side(one, 0)) - 1 : 0);
    });
}
