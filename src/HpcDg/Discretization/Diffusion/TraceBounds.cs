using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>A face's conductance is Whole times the element's largest diffusivity, less Spared times its smallest.</summary>
internal readonly record struct FaceBound(Lanes Whole, Lanes Spared)
{
    public Lanes Conductance(Lanes least, Lanes most) => Whole * most - Spared * least;
}

/// <summary>
/// How much energy the jumps on its faces can lift into an element, which is the penalty that they need. The constants are those of
/// the trace inequality, worked out for each pair of faces.
/// </summary>
internal sealed unsafe class TraceBounds
{
    /// <summary>How far the penalty stays above the least that is sure to do.</summary>
    const double Margin = 1.3;

    readonly DiffusionElement element;
    readonly double[,] overlap, spared;

    public TraceBounds(DiffusionElement element)
    {
        ElementOperator op = element.Gauss;
        (this.element, overlap, spared) = (element, Overlaps(op, op.Degree), new double[op.Faces, op.Faces]);
        if (op.Degree == 0) return;

        // Where the diffusivity is constant the flux has one degree less.
        double[,] lower = Overlaps(op, op.Degree - 1);
        for (int f = 0; f < op.Faces; f++)
        {
            for (int g = 0; g < op.Faces; g++) spared[f, g] = Math.Max(0, overlap[f, g] - Margin * lower[f, g]);
        }

        // On a quad whose angles have the cosine c, the metric is at most 1 + c times its diagonal, and 1 - c of it is that of a rectangle.
        for (int f = 0; f < op.Faces && op.Shape == Shape.Quad; f++)
        {
            for (int g = 1 - f % 2; g < op.Faces; g += 2)
                (overlap[f, g], spared[f, g]) = ((overlap[0, 0] + overlap[0, 2]) / 2, -(spared[0, 0] + spared[0, 2]) / 2);
        }
    }

    /// <summary>The largest ratio of a polynomial's square on a face to its square over the reference element.</summary>
    public double Constant => overlap[0, 0];

    public FaceBound Of(int face, Metrics metrics)
    {
        (ElementOperator op, ReferencePoint[] normals) = (element.Gauss, element.Normals);
        if (op.Degree == 0) return new(TwoPoint(face, new(metrics[0])), Lanes.Zero);

        Lanes most = Lanes.Zero, least = All(double.MaxValue);
        for (int p = 0, points = op.Shape.IsSimplex ? 1 : op.Points; p < points; p++)
        {
            var tensor = new MetricTensor(metrics[p]);
            Lanes own = tensor.Between(normals[face], normals[face]), whole = default, less = default;
            for (int g = 0; g < op.Faces; g++)
            {
                Lanes shared = Abs(tensor.Between(normals[face], normals[g])) * Sqrt(own / tensor.Between(normals[g], normals[g]));
                (whole, less) = (whole + overlap[face, g] * shared, less + spared[face, g] * shared);
            }
            (most, least) = (Max(most, whole), Min(least, less));
        }
        return new(most, least);
    }

    /// <summary>Half the face's length over its distance from the centre: with no gradient, the penalty is the whole flux.</summary>
    Lanes TwoPoint(int face, MetricTensor tensor)
    {
        (ReferencePoint normal, ReferencePoint corner, ReferencePoint centre) =
            (element.Normals[face], element.Gauss.Shape.Corner(face), element.Gauss.Shape.Centre);
        return tensor.Between(normal, normal) / (normal.R * (corner.R - centre.R) + normal.S * (corner.S - centre.S));
    }

    static double[,] Overlaps(ElementOperator op, int degree)
    {
        Matrix<double> roots = Matrix<double>.Build.DiagonalOfDiagonalArray([.. op.FaceRule.Weights.Select(Math.Sqrt)]);
        Matrix<double>[] onFace =
            [.. Enumerable.Range(0, op.Faces).Select(f => roots * DiffusionElement.ModesOnFace(ReferenceElement.Of(op.Shape, degree), f, op.FaceRule))];
        return Matrix<double>.Build.Dense(op.Faces, op.Faces, (f, g) => onFace[f].TransposeAndMultiply(onFace[g]).L2Norm()).ToArray();
    }
}
