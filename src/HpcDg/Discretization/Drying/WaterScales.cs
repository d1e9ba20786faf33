using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>What thin means in one case. It follows from the case's own sizes, so that one rule serves a flume and an ocean.</summary>
/// <param name="Deepest">The greatest height of water at the start, or a stand-in where there is none.</param>
/// <param name="MinDepth">Water no higher than this counts as dry.</param>
/// <param name="Lookout">Steps stay short enough for water of this height, which may arrive on dry land at any time.</param>
/// <param name="Extent">The longer side of the mesh.</param>
internal sealed record WaterScales(double Gravity, double Deepest, double MinDepth, double Lookout, double Extent)
{
    /// <summary>The default <see cref="MinDepth"/> is this share of the deepest water, and at most this many metres.</summary>
    const double ThinShare = 1e-4, ThinAtMost = 0.01;

    /// <summary>Heights below this share of the bed's distance from the datum have too few digits to divide by.</summary>
    const double Rounding = 1e-9;

    /// <summary>Without any water, it is expected as deep as this share of the extent, and at most this many metres.</summary>
    const double ExpectedShare = 1e-3, ExpectedAtMost = 10;

    /// <summary>Water no higher than this clings to the bed.</summary>
    public double Film => MinDepth / 2;

    /// <summary>Collective.</summary>
    public static unsafe WaterScales Of(WaterMotion water, DgSpace space, Workspace work, double time)
    {
        var formulas = new PlaceFunction([water.Depth + water.Initial[0], water.Depth], time);
        Span<double> most = [0, 0, double.MinValue, double.MinValue, double.MinValue, double.MinValue];
        foreach (Batch batch in space.Batches)
        {
            formulas.Evaluate(space.Geometry, batch, [batch.Operator.Shape.Centre], work.Values, work.Room);
            for (int lane = 0; lane < batch.Count; lane++)
            {
                Raise(most, Lane(work.Values, lane), Math.Abs(Lane(work.Values + 1, lane)));
                for (int corner = 0; corner < batch.Operator.Faces; corner++)
                {
                    Vertex at = space.Mesh.Corner(space.Layout.Element(batch, lane), corner);
                    Raise(most[2..], -at.X, -at.Y, at.X, at.Y);
                }
            }
        }
        space.Ranks.Reduce(most, Reduction.Max);

        (double least, double extent) = (Rounding * most[1], new Box(-most[2], -most[3], most[4], most[5]).Size);
        bool isEmpty = most[0] <= least;
        double deepest = isEmpty ? Math.Min(ExpectedShare * extent, ExpectedAtMost) : most[0], thin = Math.Min(ThinShare * deepest, ThinAtMost);
        return new(water.Gravity, deepest, Math.Max(water.MinDepth ?? thin, least), isEmpty ? deepest : 100 * thin, extent);
    }

    /// <summary>What is not finite is left for the check of the first state to report.</summary>
    static void Raise(Span<double> most, params ReadOnlySpan<double> values)
    {
        for (int k = 0; k < values.Length; k++) most[k] = double.IsFinite(values[k]) ? Math.Max(most[k], values[k]) : most[k];
    }
}
