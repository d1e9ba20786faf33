using System.Numerics;
using System.Runtime.CompilerServices;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Discretization.SemiLagrangian.Plane;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>All that one rank tells another of an element.</summary>
internal struct Outline
{
    public long Number;
    public int Rank, Degree;
    public Shape Shape;
    public InlineArray4<Vertex> Corners;
    public InlineArray4<FaceLink> Links;
}

/// <summary>A face: its middle, from the centre of its element, and its outward unit normal.</summary>
internal readonly record struct Edge(Complex Middle, Complex Normal, double HalfLength, FaceLink Link)
{
    /// <summary>How far a place lies outside the face's line.</summary>
    public double Beyond(Complex place) => Dot(Normal, place - Middle);
}

/// <summary>A quad or an interval of any rank. Places are measured from its centre, so a periodic side is a face like any other.</summary>
internal sealed class Cell
{
    /// <summary>Newton's method inverts the map of any convex quad in so many steps.</summary>
    const int NewtonSteps = 6;

    readonly Outline outline;
    readonly Complex centre, alongR, alongS, twist;

    public Cell(in Outline outline, int index, int first)
    {
        (this.outline, Index, First, Basis) = (outline, index, first, GaussBasis.Of(outline.Shape, outline.Degree));
        Complex origin = Corner(0), b = Corner(1) - origin;
        if (Shape == Shape.Interval)
        {
            (centre, alongR, alongS) = (origin + b / 2, b / 2, Complex.ImaginaryOne);
        }
        else
        {
            Complex c = Corner(2) - origin, d = Corner(3) - origin;
            (centre, alongR, alongS, twist) = (origin + (b + c + d) / 4, (b + c - d) / 4, (c + d - b) / 4, (c - b - d) / 4);
        }
        Edges = [.. Enumerable.Range(0, Shape.Faces).Select(EdgeOf)];
        Neighbours = new Cell?[Edges.Length];
        Size = Edges.Min(edge => -edge.Beyond(0));
        Volumes = [.. Basis.Rule.Points.Select((point, p) => Basis.Rule.Weights[p] * Jacobian(point))];
    }

    public ref readonly Outline Outline => ref outline;

    public Shape Shape => outline.Shape;

    /// <summary>Its place in the atlas. That of one of the rank's own is its place in the mesh.</summary>
    public int Index { get; }

    /// <summary>Where its values start in a <see cref="PointField{T}"/>.</summary>
    public int First { get; }

    public GaussBasis Basis { get; }

    public Edge[] Edges { get; }

    /// <summary>Those that the atlas has looked up so far.</summary>
    public Cell?[] Neighbours { get; }

    /// <summary>From the centre to the nearest face.</summary>
    public double Size { get; }

    /// <summary>The area that each Gauss point stands for.</summary>
    public double[] Volumes { get; }

    /// <summary>The mixed derivative of the map, which vanishes on a parallelogram.</summary>
    public Complex Twist => twist;

    public Complex Place(ReferencePoint at) => alongR * at.R + alongS * at.S + twist * (at.R * at.S);

    public (Complex R, Complex S) Tangents(ReferencePoint at) => (alongR + twist * at.S, alongS + twist * at.R);

    public double Jacobian(ReferencePoint at) => Cross(alongR + twist * at.S, alongS + twist * at.R);

    public Lanes Jacobian(Lanes r, Lanes s) => All(Cross(alongR, alongS)) + Cross(alongR, twist) * r + Cross(twist, alongS) * s;

    /// <summary>The reference coordinates of places, each kept within a limit.</summary>
    public (Lanes R, Lanes S) Locate(Lanes x, Lanes y, double limit)
    {
        Lanes r = default, s = default, most = All(limit);
        for (int left = Dot(twist, twist) > 1e-26 * Size * Size ? NewtonSteps : 1; left > 0; left--)
        {
            Lanes xr = All(alongR.Real) + twist.Real * s, yr = All(alongR.Imaginary) + twist.Imaginary * s;
            Lanes xs = All(alongS.Real) + twist.Real * r, ys = All(alongS.Imaginary) + twist.Imaginary * r;
            Lanes dx = x - xr * r - alongS.Real * s, dy = y - yr * r - alongS.Imaginary * s, inverse = Lanes.One / (xr * ys - xs * yr);
            (r, s) = (Max(-most, Min(most, r + (dx * ys - dy * xs) * inverse)), Max(-most, Min(most, s + (dy * xr - dx * yr) * inverse)));
        }
        return (r, s);
    }

    /// <summary>A place as formulas see it.</summary>
    public Vertex Describe(Complex place)
    {
        (Lanes r, Lanes s) = Locate(All(place.Real), All(place.Imaginary), limit: 1);
        var at = new ReferencePoint(r[0], Shape == Shape.Interval ? 0 : s[0]);
        double depth = 0;
        for (int k = 0; k < Shape.Corners; k++) depth += Shape.CornerWeight(k, at) * outline.Corners[k].Depth;
        place = centre + Place(at);
        return new(place.Real, place.Imaginary, depth);
    }

    Complex Corner(int corner) => new(outline.Corners[corner].X, outline.Corners[corner].Y);

    Edge EdgeOf(int face)
    {
        Complex along = Shape == Shape.Interval ? new(0, Shape.Corner(face).R) : Corner(Shape.FaceEnd(face)) - Corner(face);
        return new(Place(Shape.OnFace(face, 0)), -Left(along) / along.Magnitude, along.Magnitude / 2, outline.Links[face]);
    }
}
