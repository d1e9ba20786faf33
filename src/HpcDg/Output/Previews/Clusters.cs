namespace HpcDg.Output.Previews;

/// <summary>Parts the slices of a mesh into boxes that hold about equally many of some points, so they are small where the mesh is fine.</summary>
internal sealed class Clusters
{
    readonly List<Fork> forks = [];
    readonly int root, mostInOne;

    /// <param name="points">They are reordered. The same points give the same clusters on every rank.</param>
    /// <param name="wanted">About how many clusters there may be.</param>
    public Clusters(Spot[] points, int wanted)
    {
        // A box is about two thirds full.
        mostInOne = (int)Math.Ceiling(1.6 * points.Length / wanted);
        root = Split(points);
    }

    public int Count { get; private set; }

    public int Of(Spot point)
    {
        int node = root;
        while (node >= 0)
        {
            Fork fork = forks[node];
            node = point[fork.Axis] < fork.Place ? fork.Below : fork.Above;
        }
        return ~node;
    }

    /// <summary>Returns the index of a fork, or the complement of a cluster's.</summary>
    int Split(Span<Spot> points)
    {
        (int axis, double low, double high) = Longest(points);
        double middle = (low + high) / 2;
        // Points that differ by rounding alone are one corner of several elements.
        if (axis != Spot.SliceAxis && (points.Length <= mostInOne || high - low <= 1e-12 * Math.Abs(middle))) return ~Count++;
        int below = 0;
        for (int k = 0; k < points.Length; k++)
        {
            if (points[k][axis] >= middle) continue;
            (points[k], points[below]) = (points[below], points[k]);
            below++;
        }
        forks.Add(new(axis, middle, Split(points[..below]), Split(points[below..])));
        return forks.Count - 1;
    }

    /// <summary>The longer side of the box around the points, once they are all in one slice.</summary>
    static (int Axis, double Low, double High) Longest(Span<Spot> points)
    {
        (Spot low, Spot high) = (points[0], points[0]);
        foreach (Spot at in points)
        {
            low = new(double.MinNative(low.X, at.X), double.MinNative(low.Y, at.Y), double.MinNative(low.Slice, at.Slice));
            high = new(double.MaxNative(high.X, at.X), double.MaxNative(high.Y, at.Y), double.MaxNative(high.Slice, at.Slice));
        }
        int axis = high.Slice > low.Slice ? Spot.SliceAxis : high.Y - low.Y > high.X - low.X ? 1 : 0;
        return (axis, low[axis], high[axis]);
    }

    readonly record struct Fork(int Axis, double Place, int Below, int Above);
}

/// <summary>A point in one of the slices of a mesh.</summary>
internal readonly record struct Spot(double X, double Y, double Slice)
{
    public const int SliceAxis = 2;

    public double this[int axis] => axis switch { 0 => X, 1 => Y, _ => Slice };
}
