using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Diffusion;

/// <summary>
/// The matrices that diffusion needs on one shape and degree. It always works at Gauss points, which never lie on a jump of the
/// diffusivity between elements, and at which its form is symmetric. Lifting is the adjoint of taking traces.
/// </summary>
internal sealed unsafe class DiffusionElement
{
    readonly ElementOperator op;
    readonly LaneMatrix[] lifts, traces;

    /// <summary>From the Gauss points of the faces to their nodes; null unless the stage works at the nodes.</summary>
    readonly LaneMatrix? toFaceNodes;

    public DiffusionElement(ElementOperator op)
    {
        this.op = op;
        Gauss = op.IsCollocated ? ElementOperator.Create(op.Shape, op.Degree, Integration.Quadrature, Form.Weak) : op;
        Gradient = Gauss.Gradient(op.Degree);
        Normals = [.. Enumerable.Range(0, op.Faces).Select(face => NormalOf(op.Shape, face))];
        (lifts, traces) = op.Shape == Shape.Quad ? AlongLines(Gauss) : FaceByFace(Gauss);
        Bounds = new(this);
        if (op.IsCollocated) toFaceNodes = LaneMatrix.Repeated(op.Element.Line.Interpolation(Gauss.FaceRule.Points).Inverse(), op.Faces);
    }

    public ElementOperator Gauss { get; }

    public ILaneMap Gradient { get; }

    public TraceBounds Bounds { get; }

    /// <summary>What turns a contravariant flux into the flux out through each face, times half its length.</summary>
    public ReferencePoint[] Normals { get; }

    static ReferencePoint NormalOf(Shape shape, int face)
    {
        ReferencePoint from = shape.Corner(face), to = shape.Corner(face + 1);
        return shape == Shape.Interval ? new(from.R / 2, 0) : new((to.S - from.S) / 2, (from.R - to.R) / 2);
    }

    /// <summary>The orthonormal modes at the points of a rule on one face.</summary>
    public static Matrix<double> ModesOnFace(ReferenceElement element, int face, LineRule rule) =>
        element.Interpolation([.. rule.Points.Select(along => element.Shape.OnFace(face, along))]) * element.FromModes;

    /// <summary>From [face][face point] to [face][point]: for each face, the polynomial with the same moments as the values on it.</summary>
    public void Lift(Lanes* onFaces, Lanes* inside, int variables)
    {
        foreach (LaneMatrix lift in lifts) lift.Apply(onFaces, inside, variables);
    }

    /// <summary>From [face][point] to [face][face point]: for each face, the trace of the projection of its values.</summary>
    public void Trace(Lanes* inside, Lanes* onFaces, int variables)
    {
        foreach (LaneMatrix trace in traces) trace.Apply(inside, onFaces, variables);
    }

    /// <summary>Adds to the current batch's terms. It uses the workspace's values and inner states.</summary>
    /// <param name="inside">The coefficient times the contravariant gradient, as [r or s][point][variable].</param>
    /// <param name="inward">The flux in times half the face's length, as [face][point][variable].</param>
    public void AddFluxes(Lanes* inside, Lanes* inward, int[] variables, Workspace work)
    {
        for (int direction = 0; direction < 2; direction++, inside += Gauss.Points * variables.Length)
        {
            if (op.IsCollocated) Gauss.Projection.Apply(inside, work.Values, variables.Length, work.Scratch);
            Subtract(op.IsCollocated ? work.Values : inside, work.Terms + direction * op.Points * work.Variables, op.Points, variables, work.Variables);
        }
        toFaceNodes?.Apply(inward, work.Inner, variables.Length);
        Subtract(op.IsCollocated ? work.Inner : inward, work.Terms + 3 * op.Points * work.Variables, op.FacePoints, variables, work.Variables);
    }

    static void Subtract(Lanes* values, Lanes* terms, nint points, int[] variables, nint stride)
    {
        foreach (int v in variables)
        {
            Lanes* value = values++;
            for (Lanes* term = terms + v, end = term + points * stride; term < end; term += stride, value += variables.Length) *term -= *value;
        }
    }

    static Matrix<double> Diagonal(double[] entries) => Matrix<double>.Build.DiagonalOfDiagonalArray(entries);

    static (LaneMatrix[], LaneMatrix[]) FaceByFace(ElementOperator op)
    {
        Matrix<double> modes = op.Element.Interpolation(op.Rule.Points) * op.Element.FromModes;
        (LaneMatrix[] lifts, LaneMatrix[] traces, int n) = (new LaneMatrix[op.Faces], new LaneMatrix[op.Faces], op.FaceRule.Count);
        for (int face = 0; face < op.Faces; face++)
        {
            Matrix<double> kernel = ModesOnFace(op.Element, face, op.FaceRule).TransposeAndMultiply(modes);
            IEnumerable<int> onFace = Enumerable.Range(face * n, n), inside = Enumerable.Range(face * op.Points, op.Points);
            lifts[face] = new(kernel.Transpose() * Diagonal(op.FaceRule.Weights), [new(inside, onFace)]);
            traces[face] = new(kernel * Diagonal(op.Rule.Weights), [new(onFace, inside)]);
        }
        return (lifts, traces);
    }

    /// <summary>On a quad, a face point sees only the line of points that ends at it.</summary>
    static (LaneMatrix[], LaneMatrix[]) AlongLines(ElementOperator op)
    {
        (ReferenceLine line, int n) = (op.Element.Line, op.FaceRule.Count);
        Matrix<double> toEnd = line.Interpolation([-1]) * line.Interpolation(op.FaceRule.Points).Inverse();
        Placement[] lines =
        [
            .. from face in Enumerable.Range(0, op.Faces)
               from j in Enumerable.Range(0, n)
               select new Placement([face * n + j], Enumerable.Range(0, n).Select(k => face * op.Points + Inward(face, j, k))),
        ];
        Matrix<double> fromEnd = Diagonal(op.FaceRule.Weights).Inverse() * toEnd.Transpose();
        return ([new(fromEnd, [.. lines.Select(place => new Placement(place.Columns, place.Rows))])], [new(toEnd, lines)]);

        int Inward(int face, int j, int k) => face switch
        {
            0 => k * n + j,
            1 => j * n + n - 1 - k,
            2 => (n - 1 - k) * n + n - 1 - j,
            _ => (n - 1 - j) * n + k,
        };
    }
}
