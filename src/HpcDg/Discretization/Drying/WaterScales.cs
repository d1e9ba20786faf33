using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>What thin means in one case. It follows from the case's own sizes, so that one rule serves a flume and an ocean.</summary>
/// <param name="Deepest">The greatest height of water at the start, or a stand-in where there is none.</param>
/// <param name="MinDepth">Water no higher than this counts as dry.</param>
/// <param name="Lookout">Steps stay short enough for water of this height, which may arrive on dry land at any time.</param>
internal sealed record WaterScales(double Gravity, double Deepest, double MinDepth, double Lookout)
{
    /// <summary>The default <see cref="MinDepth"/> is this share of the deepest water, and at most this many metres.</summary>
    const double ThinShare = 1e-4, ThinAtMost = 0.01;

    /// <summary>Heights below this share of the bed's distance from the datum have too few digits to divide by.</summary>
    const double Rounding = 1e-9;

    /// <summary>Without any water, it is expected as deep as this share of the extent, and at most this many metres.</summary>
    const double ExpectedShare = 1e-3, ExpectedAtMost = 10;

    /// <summary>Where there is water, its own waves set the step, and <see cref="Lookout"/> is only this many times the default least depth.</summary>
    const double LookoutFactor = 100;

    /// <summary>Water no higher than this clings to the bed.</summary>
    public double Film => MinDepth / 2;

    /// <summary>Collective.</summary>
    public static unsafe WaterScales Of(WaterMotion water, DgSpace space, Workspace work, double time)
    {
        var formulas = new PlaceFunction([water.Depth + water.Initial[0], Expr.Abs(water.Depth)], time);
        Span<double> most = [0, 0];
        foreach (Batch batch in space.Batches)
        {
            formulas.Evaluate(space.Geometry, batch, [batch.Operator.Shape.Centre], work.Values, work.Room);
            // What is not finite is left for the check of the first state to report.
            for (int i = 0; i < 2 * Width; i++)
                most[i / Width] = Lane(work.Values, i) is var value && double.IsFinite(value) ? Math.Max(most[i / Width], value) : most[i / Width];
        }
        space.Ranks.Reduce(most, Reduction.Max);

        (double deepest, double least) = (most[0], Rounding * most[1]);
        bool isEmpty = deepest <= least;
        if (isEmpty) deepest = Math.Min(ExpectedShare * space.Extent(), ExpectedAtMost);
        double thin = Math.Min(ThinShare * deepest, ThinAtMost);
        return new(water.Gravity, deepest, Math.Max(water.MinDepth ?? thin, least), isEmpty ? deepest : LookoutFactor * thin);
    }
}
