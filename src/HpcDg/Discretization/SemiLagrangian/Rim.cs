using System.Numerics;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A Gauss point of the boundary.</summary>
/// <param name="Length">The length that it stands for.</param>
/// <param name="Shares">Of its cell's points, in a value here.</param>
internal sealed record RimPoint(Cell Cell, int Face, ReferencePoint At, double Length, double[] Shares)
{
    public Complex Normal => Cell.Edges[Face].Normal;

    public int Boundary => Cell.Edges[Face].Link.Index;

    public double Read(PointField<double> field)
    {
        double sum = 0;
        for (int p = 0; p < Shares.Length; p++) sum += Shares[p] * field[Cell.First + p];
        return sum;
    }

    /// <summary>The outward component of a vector field.</summary>
    public double Outward(PointField<Complex> field)
    {
        Complex sum = 0;
        for (int p = 0; p < Shares.Length; p++) sum += Shares[p] * field[Cell.First + p];
        return Plane.Dot(Normal, sum);
    }
}

/// <summary>The points of some boundaries on this rank: side batch by side batch, then lane by lane.</summary>
internal sealed class Rim
{
    public Rim(DgSpace space, Atlas atlas, Predicate<int> includes)
    {
        Sets = [.. space.Faces.Sides.Where(set => set.Mortar.Kind.Boundary >= 0 && includes(set.Mortar.Kind.Boundary))];
        Points =
        [
            .. from set in Sets
               from side in Enumerable.Range(0, set.Count).Select(lane => set.Side(0, lane))
               from p in Enumerable.Range(0, set.Points)
               let cell = atlas.Own[side.Element]
               let at = cell.Shape.OnFace(side.Face, set.Rule.Points[p])
               select new RimPoint(cell, side.Face, at, set.Rule.Weights[p] * cell.Edges[side.Face].HalfLength, cell.Basis.Shares(at)),
        ];
    }

    public SideBatch[] Sets { get; }

    public RimPoint[] Points { get; }
}
