using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Spectral;

/// <summary>Formulas of place and t at the points of any lattice of up to <paramref name="mostPoints"/>, with nothing kept from batch to batch.</summary>
internal sealed unsafe class LatticeFunction(IReadOnlyList<Expr> formulas, SpectralGeometry geometry, Arena arena, int mostPoints)
{
    readonly PointFunction function = new(formulas, [], SpectralGeometry.PlaceNames);
    readonly Lanes* places = arena.Allocate<Lanes>(mostPoints * SpectralGeometry.PlaceNames.Count);
    readonly Lanes* values = arena.Allocate<Lanes>((long)mostPoints * formulas.Count);

    public void SetTime(double time) => function.SetTime(time);

    /// <summary>Returns [point][formula], until the next call.</summary>
    public Lanes* Evaluate(ElementBatch batch, Lattice points)
    {
        geometry.Places(batch, points, places);
        function.Evaluate(null, places, points.Count, values);
        return values;
    }
}
