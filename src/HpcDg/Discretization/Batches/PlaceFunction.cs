using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Batches;

/// <summary>Formulas of place at one time, for set-up and reports, where each point is visited once.</summary>
internal sealed unsafe class PlaceFunction(IReadOnlyList<Expr> formulas, double time)
{
    readonly PointFunction function = new([.. formulas.Select(formula => AtTime(formula, time))], [], Geometry.PlaceNames);

    /// <summary>Writes [point][formula]. <paramref name="places"/> is room for the points' places.</summary>
    public void Evaluate(Geometry geometry, Batch batch, ReferencePoint[] points, Lanes* values, Lanes* places)
    {
        geometry.Places(batch, points, places);
        Evaluate(places, points.Length, values);
    }

    public void Evaluate(Lanes* places, int points, Lanes* values) => function.Evaluate(null, places, points, values);

    public static Expr AtTime(Expr formula, double time) => formula.Substitute(new Dictionary<string, Expr> { ["t"] = time });
}
