using HpcDg.Discretization.Elements;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>The metrics of a batch, point by point. A simplex has one for all its points.</summary>
internal readonly unsafe struct Metrics(Metric* first, int stride)
{
    public Metric* First => first;

    public ref readonly Metric this[nint point] => ref first[point * stride];
}

/// <summary>The linear or bilinear maps from the reference elements.</summary>
internal sealed unsafe class Geometry
{
    /// <summary>What <see cref="Places(Batch, ReferencePoint[], Lanes*)"/> writes for each point.</summary>
    public static readonly IReadOnlyList<string> PlaceNames = ["x", "y", "depth"];

    readonly BatchLayout layout;
    readonly Tangents* tangents;
    readonly Twist* twists;

    public Geometry(Arena arena, BatchLayout layout)
    {
        this.layout = layout;
        tangents = arena.Allocate<Tangents>(layout.Batches.Length);
        twists = arena.Allocate<Twist>(layout.Operators.Any(op => op.Shape == Shape.Quad) ? layout.Batches.Length : 0);
        Lanes* x = stackalloc Lanes[ShapeGeometry.MostCorners], y = stackalloc Lanes[ShapeGeometry.MostCorners];
        foreach (Batch batch in layout.Batches)
        {
            for (int lane = 0; lane < Width; lane++)
            {
                for (int k = 0; k < batch.Operator.Faces; k++) (Lane(x + k, lane), Lane(y + k, lane), _) = layout.Mesh.Corner(layout.Element(batch, lane), k);
            }
            // An interval is one unit wide, and s measures that width.
            if (batch.Operator.Shape == Shape.Interval) (x[2], y[2]) = (x[0], All(2));
            if (batch.Operator.Shape.IsSimplex)
            {
                tangents[batch.Index] = new((x[1] - x[0]) / 2, (y[1] - y[0]) / 2, (x[2] - x[0]) / 2, (y[2] - y[0]) / 2);
                continue;
            }
            Twist twist = twists[batch.Index] = new((x[2] - x[3] - (x[1] - x[0])) / 4, (y[2] - y[3] - (y[1] - y[0])) / 4);
            tangents[batch.Index] = new(
                (x[1] - x[0]) / 2 + twist.X, (y[1] - y[0]) / 2 + twist.Y, (x[3] - x[0]) / 2 + twist.X, (y[3] - y[0]) / 2 + twist.Y);
        }
    }

    /// <summary>Whether an element's only point stands for its mean, and so lies at its centroid.</summary>
    public bool HoldsMeans { get; set; }

    /// <summary>Only on a quad that is not a parallelogram does it differ from the centre.</summary>
    public static Vertex Centroid(MeshPart mesh, int element)
    {
        if (mesh.Shape(element).IsSimplex) return mesh.Centre(element);
        (Vertex a, Vertex b, Vertex c, Vertex d) = (mesh.Corner(element, 0), mesh.Corner(element, 1), mesh.Corner(element, 2), mesh.Corner(element, 3));
        static double Area(Vertex p, Vertex q, Vertex r) => (q.X - p.X) * (r.Y - p.Y) - (r.X - p.X) * (q.Y - p.Y);
        double share = Area(a, b, c) / (Area(a, b, c) + Area(a, c, d));
        double Mean(double p, double q, double r, double s) => p + (r - p + share * (q - p) + (1 - share) * (s - p)) / 3;
        return new(Mean(a.X, b.X, c.X, d.X), Mean(a.Y, b.Y, c.Y, d.Y), Mean(a.Depth, b.Depth, c.Depth, d.Depth));
    }

    /// <summary>Works out the metrics in <paramref name="room"/>, which is cheaper than reading them from memory.</summary>
    public Metrics MetricsAt(Batch batch, ReferencePoint[] points, Metric* room)
    {
        PrefetchAfter(tangents + batch.Index, lines: 4);
        ref Tangents t = ref tangents[batch.Index];
        if (batch.Operator.Shape.IsSimplex)
        {
            *room = new(t.Xr, t.Yr, t.Xs, t.Ys);
            return new(room, 0);
        }
        PrefetchAfter(twists + batch.Index, lines: 2, distance: 16);
        ref Twist twist = ref twists[batch.Index];
        for (int p = 0; p < points.Length; p++)
        {
            Lanes r = All(points[p].R), s = All(points[p].S);
            room[p] = new(Fma(twist.X, s, t.Xr), Fma(twist.Y, s, t.Yr), Fma(twist.X, r, t.Xs), Fma(twist.Y, r, t.Ys));
        }
        return new(room, 1);
    }

    public void Places(Batch batch, ReferencePoint[] points, Lanes* places)
    {
        if (!HoldsMeans || points.Length > 1) Places(batch, points, places, PlaceNames.Count);
        else for (int lane = 0; lane < Width; lane++) Put(Centroid(layout.Mesh, layout.Element(batch, lane)), places, lane);
    }

    /// <summary>The places along every face of a set, with room for <paramref name="width"/> values at each.</summary>
    public void Places(FaceSet set, double[] along, Lanes* places, int width)
    {
        if (set is BatchFaces { Batch: var batch })
        {
            Span<ReferencePoint> points = stackalloc ReferencePoint[set.Faces * along.Length];
            for (int p = 0; p < points.Length; p++) points[p] = batch.Operator.Shape.OnFace(p / along.Length, along[p % along.Length]);
            Places(batch, points, places, width);
            return;
        }
        for (int lane = 0; lane < Width; lane++)
        {
            (int element, int face) = set.Side(0, lane);
            for (int p = 0; p < along.Length; p++) Put(layout.Mesh.At(element, layout.Mesh.Shape(element).OnFace(face, along[p])), places + p * width, lane);
        }
    }

    /// <summary>The arithmetic of <see cref="MeshPart.At"/>, bit for bit, in all lanes at once.</summary>
    void Places(Batch batch, ReadOnlySpan<ReferencePoint> points, Lanes* places, int width)
    {
        const int Parts = 3;
        Shape shape = batch.Operator.Shape;
        Lanes* corners = stackalloc Lanes[ShapeGeometry.MostCorners * Parts];
        for (int i = 0; i < shape.Corners * Width; i++)
            Put(layout.Mesh.Corner(layout.Element(batch, i % Width), i / Width), corners + i / Width * Parts, i % Width);
        foreach (ReferencePoint point in points)
        {
            Lanes x = default, y = default, depth = default;
            for (int k = 1; k < shape.Corners; k++)
            {
                Lanes weight = All(shape.CornerWeight(k, point));
                Lanes* corner = corners + k * Parts;
                (x, y, depth) = (x + weight * (corner[0] - corners[0]), y + weight * (corner[1] - corners[1]), depth + weight * (corner[2] - corners[2]));
            }
            (places[0], places[1], places[2]) = (corners[0] + x, corners[1] + y, corners[2] + depth);
            places += width;
        }
    }

    static void Put(Vertex vertex, Lanes* place, int lane) => (Lane(place, lane), Lane(place + 1, lane), Lane(place + 2, lane)) = vertex;

    /// <summary>The derivatives of x and y at the reference origin.</summary>
    readonly record struct Tangents(Lanes Xr, Lanes Yr, Lanes Xs, Lanes Ys);

    /// <summary>The mixed derivative, which vanishes on a parallelogram.</summary>
    readonly record struct Twist(Lanes X, Lanes Y);
}
