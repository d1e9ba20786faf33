namespace HpcDg.Numerics;

/// <summary>
/// The shape of an element. Corners run anticlockwise, and face k runs from corner k to the next. An interval's face k is its corner k.
/// An interval counts as one unit wide: its area is its length, and each of its faces is of length 1.
/// A hexahedron is a quad drawn out along T: corners 0 to 3 lie at T = -1 and 4 to 7 over them; faces 0 to 3 are the quad's, at S = -1, R = 1,
/// S = 1 and R = -1; face 4 is at T = -1 and face 5 at T = 1. Hexahedra come from grids alone, so each is a box with R, S, T along x, y, z.
/// </summary>
internal enum Shape : byte
{
    Triangle,
    Quad,
    Interval,
    Hex,
}

/// <summary>A point of the reference triangle (-1,-1), (1,-1), (-1,1), or of [-1,1] on each axis that a shape has. On the others it is 0.</summary>
internal readonly record struct ReferencePoint(double R, double S, double T = 0)
{
    public double this[int axis] => axis switch { 0 => R, 1 => S, _ => T };
}

internal static class ShapeGeometry
{
    /// <summary>Of a shape in the plane.</summary>
    public const int MostCorners = 4;

    static readonly ReferencePoint[] IntervalCorners = [new(-1, 0), new(1, 0)];
    static readonly ReferencePoint[] TriangleCorners = [new(-1, -1), new(1, -1), new(-1, 1)];
    static readonly ReferencePoint[] QuadCorners = [new(-1, -1), new(1, -1), new(1, 1), new(-1, 1)];
    static readonly ReferencePoint[] HexCorners = [.. QuadCorners.Select(at => at with { T = -1 }), .. QuadCorners.Select(at => at with { T = 1 })];
    static readonly (int Axis, int Sign)[] IntervalFacings = [(0, -1), (0, 1)], BoxFacings = [(1, -1), (0, 1), (1, 1), (0, -1), (2, -1), (2, 1)];

    public static Shape WithCorners(int count) => count switch { 2 => Shape.Interval, 3 => Shape.Triangle, 4 => Shape.Quad, _ => Shape.Hex };

    extension(Shape shape)
    {
        public int Corners => shape switch { Shape.Interval => 2, Shape.Triangle => 3, Shape.Quad => 4, _ => 8 };

        public int Faces => shape == Shape.Hex ? 6 : shape.Corners;

        public int Dimension => shape switch { Shape.Interval => 1, Shape.Hex => 3, _ => 2 };

        /// <summary>Whether the map from the reference element is linear, and so has one Jacobian throughout.</summary>
        public bool IsSimplex => shape is Shape.Interval or Shape.Triangle;

        public ReferencePoint Centre => shape == Shape.Triangle ? new(-1.0 / 3, -1.0 / 3) : new(0, 0);

        public int Nodes(int degree) => shape == Shape.Triangle ? (degree + 1) * (degree + 2) / 2 : (degree + 1) * shape.FaceNodes(degree);

        /// <summary>The number of nodes on each face.</summary>
        public int FaceNodes(int degree) => shape switch { Shape.Interval => 1, Shape.Hex => (degree + 1) * (degree + 1), _ => degree + 1 };

        public ReferencePoint Corner(int corner) =>
            (shape switch { Shape.Interval => IntervalCorners, Shape.Triangle => TriangleCorners, Shape.Quad => QuadCorners, _ => HexCorners })
            [corner % shape.Corners];

        /// <summary>For any shape but the triangle: the axis across a face, 0 to 2 for R to T, and the face's place on it, -1 or 1.</summary>
        public (int Axis, int Sign) Facing(int face) => (shape == Shape.Interval ? IntervalFacings : BoxFacings)[face];

        /// <summary>The reverse of <c>Facing</c>.</summary>
        public int FaceTowards(int axis, int sign) => Array.IndexOf(shape == Shape.Interval ? IntervalFacings : BoxFacings, (axis, sign));

        /// <summary>The corner at which a face in the plane ends.</summary>
        public int FaceEnd(int face) => (face + shape.Dimension - 1) % shape.Corners;

        /// <summary>The point of a face in the plane at <paramref name="along"/>, which runs from -1 at its first corner to 1 at its second.</summary>
        public ReferencePoint OnFace(int face, double along)
        {
            ReferencePoint from = shape.Corner(face), to = shape.Corner(shape.FaceEnd(face));
            return new((from.R + to.R + along * (to.R - from.R)) / 2, (from.S + to.S + along * (to.S - from.S)) / 2);
        }

        /// <summary>The share of one corner in the linear, bilinear or trilinear map at a point.</summary>
        public double CornerWeight(int corner, ReferencePoint at) => (shape, corner) switch
        {
            (Shape.Interval, _) => (1 + IntervalCorners[corner].R * at.R) / 2,
            (Shape.Triangle, 0) => -(at.R + at.S) / 2,
            (Shape.Triangle, 1) => (1 + at.R) / 2,
            (Shape.Triangle, _) => (1 + at.S) / 2,
            (Shape.Quad, _) => (1 + QuadCorners[corner].R * at.R) * (1 + QuadCorners[corner].S * at.S) / 4,
            _ => Shape.Quad.CornerWeight(corner % 4, at) * (1 + HexCorners[corner].T * at.T) / 2,
        };
    }
}
