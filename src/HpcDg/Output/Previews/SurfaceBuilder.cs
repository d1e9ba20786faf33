using HpcDg.Meshes;
using HpcDg.Parallel;

namespace HpcDg.Output.Previews;

/// <summary>
/// Joins the patches of all ranks into a <see cref="Surface"/>. Where they are too many, the corners in each cluster become one point,
/// and only the triangles between three clusters remain. So no rank holds more of the others than the surface itself.
/// </summary>
internal sealed class SurfaceBuilder
{
    const int SamplesPerCluster = 3;

    /// <summary>A corner on the boundary outweighs the others of its cluster, so that the coast stays where it is.</summary>
    const double BoundaryWeight = 1e9;

    readonly Patches patches;
    readonly Communicator ranks;
    readonly Clusters? clusters;
    readonly double[] sums, bounds = [];
    readonly List<Piece> pieces = [];
    readonly long firstPoint;
    int own;

    /// <summary>Collective.</summary>
    /// <param name="degree">Of an element, as the map of degrees shows it.</param>
    public SurfaceBuilder(Patches patches, Func<int, int> degree, int mostPoints, Communicator ranks)
    {
        (this.patches, this.ranks) = (patches, ranks);
        patches.ForEach((_, patch) => own += patch.Points.Length);
        (Slots, (firstPoint, long points)) = (new int[own], Share(own));
        if (patches.AreTooMany) (clusters, bounds) = (new(Gather(Samples(mostPoints)), mostPoints), Slice.Bounds(patches.Mesh, ranks));

        (sums, own) = (new double[3 * (clusters?.Count ?? points)], 0);
        patches.ForEach((element, patch) => Add(element, patch, Piece.TagOf(patch.Slice, degree(element), ranks.Rank)));
        ranks.Reduce(sums, Reduction.Sum);
        Surface = Join(Gather(pieces));
    }

    /// <summary>The surface's point for each point of this rank's patches.</summary>
    public int[] Slots { get; }

    public Surface Surface { get; }

    void Add(int element, Patch patch, int tag)
    {
        Span<int> slots = Slots.AsSpan(own, patch.Points.Length);
        for (int k = 0; k < slots.Length; k++, own++)
        {
            Spot place = patches.Place(element, patch, k);
            int slot = slots[k] = clusters?.Of(place) ?? (int)(firstPoint + own);
            double weight = clusters is not null && IsOutermost(element, patch, k, place) ? BoundaryWeight : 1;
            sums[3 * slot] += weight;
            sums[3 * slot + 1] += weight * place.X;
            sums[3 * slot + 2] += weight * place.Y;
        }
        foreach (Piece piece in patch.Tiling.Pieces)
        {
            (int a, int b, int c) = (slots[piece.A], slots[piece.B], slots[piece.C]);
            if (a != b && a != c && (b != c || piece.B == piece.C)) pieces.Add(new(a, b, c, piece.Tag | tag));
        }
        int[] corners = patch.Tiling.Corners;
        for (int face = 0; face < corners.Length; face++)
        {
            (int from, int to) = (slots[corners[face]], slots[corners[(face + 1) % corners.Length]]);
            if (from != to && patches.IsOnBoundary(element, face)) pieces.Add(new(from, to, to, Piece.Outline | tag));
        }
    }

    /// <summary>Periodic sides and the sides of a slice are not boundaries, but they lie on the box around the mesh.</summary>
    bool IsOutermost(int element, Patch patch, int point, Spot place)
    {
        (int across, int up) = patches.Slices[patch.Slice].Plane.Axes;
        return patches.IsOnBoundary(element, Array.IndexOf(patch.Tiling.Corners, point)) || IsAtEnd(place.X, across) || IsAtEnd(place.Y, up);

        bool IsAtEnd(double value, int axis) =>
            axis < patches.Mesh.Dimension && Math.Min(value - bounds[axis], -bounds[3 + axis] - value) < -1e-9 * (bounds[3 + axis] + bounds[axis]);
    }

    /// <summary>Corners at even steps along the curve that orders the elements.</summary>
    List<Spot> Samples(int mostPoints)
    {
        List<Spot> samples = [];
        long step = (long)Math.Ceiling((double)patches.Count / (SamplesPerCluster * mostPoints)), seen = 0;
        int slice = -1;
        patches.ForEach((element, patch) =>
        {
            if (seen++ % step == 0 || patch.Slice != slice) samples.Add(patches.Place(element, patch, samples.Count % patch.Points.Length));
            slice = patch.Slice;
        });
        return samples;
    }

    Surface Join(Piece[] all)
    {
        (double[] x, double[] y) = (new double[sums.Length / 3], new double[sums.Length / 3]);
        for (int k = 0; k < x.Length; k++) (x[k], y[k]) = (sums[3 * k + 1] / sums[3 * k], sums[3 * k + 2] / sums[3 * k]);
        Plane[] planes = Array.ConvertAll(patches.Slices, slice => slice.Plane);
        if (patches.Mesh.Projection is { } projection) ToDegrees(projection, planes, x, y, all);
        return new(patches.Mesh.GlobalCount, clusters is null ? patches.Divisions : 0, patches.Degree, planes, x, y, all);
    }

    static void ToDegrees(Projection projection, Plane[] planes, double[] x, double[] y, Piece[] pieces)
    {
        var isDone = new bool[x.Length];
        foreach (Piece piece in pieces)
        {
            (int across, int up) = planes[piece.Slice].Axes;
            foreach (int point in (ReadOnlySpan<int>)[piece.A, piece.B, piece.C])
            {
                if (!isDone[point]) (x[point], y[point], isDone[point]) = (Along(across, x[point]), Along(up, y[point]), true);
            }
        }
        foreach (ref Plane plane in planes.AsSpan()) plane = plane with { Place = Along(plane.Axis, plane.Place) };

        double Along(int axis, double value) => axis switch { 0 => projection.ToDegrees(value, 0).Lon, 1 => projection.ToDegrees(0, value).Lat, _ => value };
    }

    (long Before, long Total) Share(int mine)
    {
        (long[] counts, long before, long total) = (ranks.GatherAll(mine), 0, 0);
        for (int rank = 0; rank < counts.Length; total += counts[rank++]) before = rank == ranks.Rank ? total : before;
        return (before, total);
    }

    T[] Gather<T>(List<T> mine) where T : unmanaged
    {
        (long before, long total) = Share(mine.Count);
        var all = new T[total];
        mine.CopyTo(all, (int)before);
        ranks.Merge(all);
        return all;
    }
}
