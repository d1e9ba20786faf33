namespace HpcDg.Numerics;

/// <summary>
/// The shape of an element. Corners run anticlockwise, and face k runs from corner k to the next. An interval's face k is its corner k.
/// An interval counts as one unit wide: its area is its length, and each of its faces is of length 1.
/// </summary>
internal enum Shape : byte
{
    Triangle,
    Quad,
    Interval,
}

/// <summary>A point of the reference triangle (-1,-1), (1,-1), (-1,1), the square [-1,1]^2, or the interval [-1,1] at S = 0.</summary>
internal readonly record struct ReferencePoint(double R, double S);

internal static class ShapeGeometry
{
    public const int MostCorners = 4;

    static readonly ReferencePoint[] IntervalCorners = [new(-1, 0), new(1, 0)];
    static readonly ReferencePoint[] TriangleCorners = [new(-1, -1), new(1, -1), new(-1, 1)];
    static readonly ReferencePoint[] QuadCorners = [new(-1, -1), new(1, -1), new(1, 1), new(-1, 1)];

    public static Shape WithCorners(int count) => count switch { 2 => Shape.Interval, 3 => Shape.Triangle, _ => Shape.Quad };

    extension(Shape shape)
    {
        /// <summary>The number of corners, and so of faces.</summary>
        public int Corners => shape switch { Shape.Interval => 2, Shape.Triangle => 3, _ => 4 };

        public int Dimension => shape == Shape.Interval ? 1 : 2;

        /// <summary>Whether the map from the reference element is linear, and so has one Jacobian throughout.</summary>
        public bool IsSimplex => shape != Shape.Quad;

        public ReferencePoint Centre => shape == Shape.Triangle ? new(-1.0 / 3, -1.0 / 3) : new(0, 0);

        public int Nodes(int degree) => shape == Shape.Triangle ? (degree + 1) * (degree + 2) / 2 : (degree + 1) * shape.FaceNodes(degree);

        /// <summary>The number of nodes on each face.</summary>
        public int FaceNodes(int degree) => shape.Dimension == 1 ? 1 : degree + 1;

        public ReferencePoint Corner(int corner) =>
            (shape switch { Shape.Interval => IntervalCorners, Shape.Triangle => TriangleCorners, _ => QuadCorners })[corner % shape.Corners];

        /// <summary>The corner at which a face ends.</summary>
        public int FaceEnd(int face) => (face + shape.Dimension - 1) % shape.Corners;

        /// <summary>The point of a face at <paramref name="along"/>, which runs from -1 at its first corner to 1 at its second.</summary>
        public ReferencePoint OnFace(int face, double along)
        {
            ReferencePoint from = shape.Corner(face), to = shape.Corner(shape.FaceEnd(face));
            return new((from.R + to.R + along * (to.R - from.R)) / 2, (from.S + to.S + along * (to.S - from.S)) / 2);
        }

        /// <summary>The share of one corner in the linear or bilinear map at a point.</summary>
        public double CornerWeight(int corner, ReferencePoint at) => (shape, corner) switch
        {
            (Shape.Interval, _) => (1 + IntervalCorners[corner].R * at.R) / 2,
            (Shape.Triangle, 0) => -(at.R + at.S) / 2,
            (Shape.Triangle, 1) => (1 + at.R) / 2,
            (Shape.Triangle, _) => (1 + at.S) / 2,
            _ => (1 + QuadCorners[corner].R * at.R) * (1 + QuadCorners[corner].S * at.S) / 4,
        };
    }
}
