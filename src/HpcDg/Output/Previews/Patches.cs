using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Output.Previews;

/// <summary>How the elements of one shape and degree are cut up in one slice.</summary>
/// <param name="Points">Those of the tiling, in the element.</param>
internal sealed record Patch(int Slice, Tiling Tiling, ReferencePoint[] Points, Sampler Sample);

/// <summary>Cuts this rank's elements as finely as their polynomials deserve and a number of points allows.</summary>
internal sealed class Patches
{
    const int Shapes = 4, Degrees = 32;

    readonly IView view;
    readonly Patch?[] known;
    readonly int smooth;

    /// <summary>Collective.</summary>
    public Patches(IView view, int mostPoints, Communicator ranks)
    {
        (this.view, Slices) = (view, Slice.Of(view.Mesh, ranks));
        known = new Patch[Slices.Length * Shapes * Degrees];
        var counts = new long[Shapes * Degrees];
        foreach (Slice slice in Slices)
        {
            foreach (int element in slice.Elements) counts[Kind(element)]++;
        }
        ranks.Reduce(counts, Reduction.Sum);
        for (int kind = 0; kind < counts.Length; kind++)
        {
            if (counts[kind] > 0) (Count, Degree) = (Count + counts[kind], Math.Max(Degree, kind % Degrees));
        }

        // A few large elements are cut further, until their pieces are too small to be seen.
        smooth = (int)Math.Min(view.Mesh.Dimension == 1 ? 600.0 / Count : 80 / Math.Sqrt((double)Count / Slices.Length), 40);
        Divisions = Math.Max(smooth, Math.Max(2 * Degree, 1));
        while (Divisions > 1 && Points() > mostPoints) Divisions--;
        AreTooMany = Points() > mostPoints;

        long Points()
        {
            long points = 0;
            for (int kind = 0; kind < counts.Length; kind++) points += counts[kind] * Slice.Section((Shape)(kind / Degrees)).Nodes(DivisionsOf(kind));
            return points;
        }
    }

    public Slice[] Slices { get; }

    /// <summary>On all ranks.</summary>
    public long Count { get; }

    /// <summary>The highest.</summary>
    public int Degree { get; }

    public int Divisions { get; }

    /// <summary>Whether the corners alone are more points than allowed.</summary>
    public bool AreTooMany { get; }

    public MeshPart Mesh => view.Mesh;

    /// <summary>Visits this rank's patches, always in the same order.</summary>
    public void ForEach(Action<int, Patch> visit)
    {
        for (int slice = 0; slice < Slices.Length; slice++)
        {
            foreach (int element in Slices[slice].Elements) visit(element, known[slice * Shapes * Degrees + Kind(element)] ??= Prepare(slice, element));
        }
    }

    public Spot Place(int element, Patch patch, int point)
    {
        (Vertex at, (int across, int up)) = (Mesh.At(element, patch.Points[point]), Slices[patch.Slice].Plane.Axes);
        return new(at[across], at[up], patch.Slice);
    }

    public bool IsOnBoundary(int element, int face) => Mesh.Dimension == 2 && Mesh.Across(element, face).IsBoundary;

    int Kind(int element) => (int)Mesh.Shape(element) * Degrees + view.Degree(element);

    int DivisionsOf(int kind) => kind % Degrees == 0 ? 1 : Math.Min(Divisions, Math.Max(smooth, 2 * (kind % Degrees)));

    Patch Prepare(int slice, int element)
    {
        var tiling = new Tiling(Slice.Section(Mesh.Shape(element)), DivisionsOf(Kind(element)));
        ReferencePoint[] points = Array.ConvertAll(tiling.Points, Slices[slice].Lift);
        return new(slice, tiling, points, view.SampleAt(Mesh.Shape(element), view.Degree(element), points));
    }
}
