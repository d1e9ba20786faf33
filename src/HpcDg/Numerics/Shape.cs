namespace HpcDg.Numerics;

/// <summary>The shape of an element. Corners run anticlockwise, and face k runs from corner k to the next.</summary>
internal enum Shape : byte
{
    Triangle,
    Quad,
}

/// <summary>A point of the reference triangle (-1,-1), (1,-1), (-1,1) or the reference square [-1,1]^2.</summary>
internal readonly record struct ReferencePoint(double R, double S);

internal static class ShapeGeometry
{
    public const int MostCorners = 4;

    static readonly ReferencePoint[] TriangleCorners = [new(-1, -1), new(1, -1), new(-1, 1)];
    static readonly ReferencePoint[] QuadCorners = [new(-1, -1), new(1, -1), new(1, 1), new(-1, 1)];

    extension(Shape shape)
    {
        /// <summary>The number of corners, and so of faces.</summary>
        public int Corners => shape == Shape.Triangle ? 3 : 4;

        public ReferencePoint Centre => shape == Shape.Triangle ? new(-1.0 / 3, -1.0 / 3) : new(0, 0);

        public int Nodes(int degree) => shape == Shape.Triangle ? (degree + 1) * (degree + 2) / 2 : (degree + 1) * (degree + 1);

        public ReferencePoint Corner(int corner) => (shape == Shape.Triangle ? TriangleCorners : QuadCorners)[corner % shape.Corners];

        /// <summary>The point of a face at <paramref name="along"/>, which runs from -1 at its first corner to 1 at its second.</summary>
        public ReferencePoint OnFace(int face, double along)
        {
            ReferencePoint from = shape.Corner(face), to = shape.Corner(face + 1);
            return new((from.R + to.R + along * (to.R - from.R)) / 2, (from.S + to.S + along * (to.S - from.S)) / 2);
        }

        /// <summary>The share of one corner in the linear or bilinear map at a point.</summary>
        public double CornerWeight(int corner, ReferencePoint at) => (shape, corner) switch
        {
            (Shape.Triangle, 0) => -(at.R + at.S) / 2,
            (Shape.Triangle, 1) => (1 + at.R) / 2,
            (Shape.Triangle, _) => (1 + at.S) / 2,
            _ => (1 + QuadCorners[corner].R * at.R) * (1 + QuadCorners[corner].S * at.S) / 4,
        };
    }
}
