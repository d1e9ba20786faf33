using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Numerics;

/// <summary>Polynomials of one degree on a reference shape, held by their values at nodes that are Gauss-Lobatto points on each face.</summary>
internal abstract class ReferenceElement
{
    public const int HighestDegree = 15;

    static readonly ConcurrentDictionary<(Shape, int), ReferenceElement> Known = new();

    readonly Lazy<Matrix<double>> toModes;

    // Threads would compete with the other ranks for cores.
    static ReferenceElement() => Control.UseSingleThread();

    protected ReferenceElement(Shape shape, int degree, ReferencePoint[] nodes)
    {
        (Shape, Degree, Nodes, Line) = (shape, degree, nodes, new ReferenceLine(shape.FaceNodes(degree) - 1));
        FaceNodes = [.. Enumerable.Range(0, shape.Corners).Select(face =>
            Line.Nodes.Points.Select(along => Nearest(shape.OnFace(face, along))).ToArray())];
        toModes = new(() => FromModes.Inverse());
    }

    public Shape Shape { get; }

    public int Degree { get; }

    public ReferencePoint[] Nodes { get; }

    /// <summary>The polynomials on a face. Those on an interval's are constants.</summary>
    public ReferenceLine Line { get; }

    /// <summary>The nodes on each face, from its first corner to its second. At degree 0 the one node stands for every face.</summary>
    public int[][] FaceNodes { get; }

    /// <summary>The Vandermonde matrix of the orthonormal modes.</summary>
    public Matrix<double> FromModes => Tabulate(Nodes, mode => mode.Value);

    public Matrix<double> ToModes => toModes.Value;

    public static ReferenceElement Of(Shape shape, int degree) => Known.GetOrAdd((shape, degree), _ => shape switch
    {
        Shape.Interval => new ReferenceInterval(degree),
        Shape.Triangle => new ReferenceTriangle(degree),
        Shape.Quad => new ReferenceQuad(degree),
        _ => throw new ArgumentOutOfRangeException(nameof(shape), "A hexahedron's matrices are too large to form. Work along its lines."),
    });

    public Matrix<double> Interpolation(IReadOnlyList<ReferencePoint> points) => Tabulate(points, mode => mode.Value) * ToModes;

    public Matrix<double> DerivativeR(IReadOnlyList<ReferencePoint> points) => Tabulate(points, mode => mode.R) * ToModes;

    public Matrix<double> DerivativeS(IReadOnlyList<ReferencePoint> points) => Tabulate(points, mode => mode.S) * ToModes;

    /// <summary>The lowest degree of element that has a mode. Here it is a product of modes on the axes.</summary>
    public virtual int DegreeOfMode(int mode) => Math.Max(mode % (Degree + 1), mode / (Degree + 1));

    /// <summary>One orthonormal mode and its derivatives at a point.</summary>
    protected abstract (double Value, double R, double S) Mode(int mode, ReferencePoint at);

    Matrix<double> Tabulate(IReadOnlyList<ReferencePoint> points, Func<(double Value, double R, double S), double> part) =>
        Matrix<double>.Build.Dense(points.Count, Nodes.Length, (point, mode) => part(Mode(mode, points[point])));

    int Nearest(ReferencePoint to) => Enumerable.Range(0, Nodes.Length).MinBy(n => double.Hypot(Nodes[n].R - to.R, Nodes[n].S - to.S));
}
