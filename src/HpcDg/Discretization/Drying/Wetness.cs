using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>Masks of the lanes of a batch that are not plainly wet. Each includes those before it.</summary>
/// <param name="Dry">No water is above the least depth.</param>
/// <param name="Shore">Some point is dry. The surface is level, and may be below the bed at nodes, where h and h c are then negative.</param>
/// <param name="Thin">Or the water nearly runs out somewhere. Each species has one concentration, and nothing diffuses.</param>
/// <param name="Uneven">Or it is far shallower at one point than at another.</param>
internal readonly record struct Exposure(Lanes Dry, Lanes Shore, Lanes Thin, Lanes Uneven);

/// <summary>
/// Reads from a state alone how wet its elements are, and what they hold. A wet element holds the integrals of its polynomials. A shore element
/// holds the water below its level, with one velocity and one concentration: its polynomials are those times the signed h, so neighbours read
/// it through ordinary traces. A film has no concentration to speak of, and its polynomials are its mean contents.
/// </summary>
internal sealed unsafe class Wetness
{
    /// <summary>An element is uneven if its least height is below this share of its greatest.</summary>
    const double Unevenness = 0.1;

    /// <summary>An uneven element is thin if its least height is below this many times the least depth, or this share of its greatest.</summary>
    const double ThinFactor = 100, ThinShare = 0.03;

    /// <summary>For each batch: a level surface above this leaves an element wet and even.</summary>
    readonly Lanes* safeLevels;

    readonly Lanes* rise;
    readonly int variables;
    readonly double minDepth;

    public Wetness(WaterScales scales, Field bed, DgSpace space, int variables)
    {
        (Scales, Soundings, this.variables, minDepth) = (scales, new(bed, space), variables, scales.MinDepth);
        rise = Soundings.NewBlock();
        Heights = Soundings.NewBlock();
        safeLevels = space.Arena.Allocate<Lanes>(space.Batches.Length);
        foreach (Batch batch in space.Batches)
        {
            Soundings.Load(batch);
            Lanes deepest = Soundings.Bottom, top = Soundings.Top;
            for (int n = 0; n < batch.Operator.Nodes; n++) deepest = Max(deepest, Soundings.NodalDepths[n]);
            safeLevels[batch.Index] = Max(All(minDepth) - top, (Unevenness * deepest - top) / (1 - Unevenness));
        }
    }

    public WaterScales Scales { get; }

    public Soundings Soundings { get; }

    /// <summary>The signed heights at the soundings, of the state last surveyed.</summary>
    public Lanes* Heights { get; }

    /// <summary>The greatest of them that has a weight.</summary>
    public Lanes Highest { get; private set; }

    /// <summary>Of a batch's nodal state. Where all lanes are plainly wet, it costs one pass over eta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Exposure Of(Batch batch, Lanes* state) => Any(InDoubt(batch, state)) ? Survey(batch, state) : default;

    /// <summary>The lanes in which the range of eta at the nodes does not rule out being uneven or dry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes InDoubt(Batch batch, Lanes* state)
    {
        Lanes low = state[0], high = low;
        for (nint i = variables, end = batch.Operator.Nodes * i; i < end; i += variables) (low, high) = (Min(low, state[i]), Max(high, state[i]));
        PrefetchAfter(safeLevels + batch.Index);
        double reach = Soundings.RuleOf(batch).Reach * ((1 + Unevenness) / (1 - Unevenness));
        return Vector512.LessThanOrEqual(0.5 * (high + low - reach * (high - low)), safeLevels[batch.Index]);
    }

    public Exposure Survey(Batch batch, Lanes* state)
    {
        Soundings.Load(batch);
        for (int n = 0; n < batch.Operator.Nodes; n++) rise[n] = state[n * variables] - state[0];
        Soundings.Sample(rise, Heights);
        (Lanes lowest, Lanes highest, SoundingRule rule) = (All(double.MaxValue), All(double.MinValue), Soundings.Rule);
        for (int p = 0; p < rule.Points.Length; p++)
        {
            Lanes height = Heights[p] += state[0] + Soundings.Depths[p];
            (lowest, highest) = (Min(lowest, height), p < rule.Weighted ? Max(highest, height) : highest);
        }
        Highest = highest;

        Lanes inDoubt = InDoubt(batch, state), shore = inDoubt & Vector512.LessThanOrEqual(lowest, All(minDepth));
        Lanes uneven = shore | inDoubt & Vector512.LessThan(lowest, Unevenness * highest);
        Lanes thin = uneven & Vector512.LessThan(lowest, Max(All(ThinFactor * minDepth), ThinShare * highest));
        return new(shore & Vector512.LessThanOrEqual(highest, All(minDepth)), shore, thin, uneven);
    }

    /// <summary>The volume, and the content of each other variable, of a state whose <paramref name="shore"/> lanes are known.</summary>
    public void Contents(Batch batch, Lanes* state, Lanes shore, Lanes* contents)
    {
        Soundings.Load(batch);
        Lanes* depth = Soundings.NodalDepths;
        for (int v = 0; v < variables; v++) contents[v] = Soundings.Integral(state + v, variables);
        contents[0] += Soundings.Integral(depth, 1);
        if (!Any(shore)) return;

        // The ratio to h is fitted over all nodes, so it keeps its digits however little water there is.
        Lanes level = state[0], volume = Soundings.Below(level).Volume, squares = Soundings.Squares(level), flowing = Vector512.AndNot(shore, IsFilm(level));
        contents[0] = Where(shore, volume, contents[0]);
        for (int v = 1; v < variables; v++)
        {
            Lanes products = default;
            for (int n = 0; n < batch.Operator.Nodes; n++) products = Fma(state[n * variables + v], level + depth[n], products);
            contents[v] = Where(flowing, products / squares * volume, contents[v]);
        }
    }

    /// <summary>The lanes in which a point of this height is shown as wet. A corner may dip below the level of an element that has drained.</summary>
    public Lanes IsWet(Lanes height, Lanes dryElements) => ~(Vector512.LessThanOrEqual(height, All(minDepth)) | dryElements);

    /// <summary>The h that formulas see in the loaded batch at this level: its mean over the wet part, and at least the least depth.</summary>
    public Lanes LayerAt(Lanes level)
    {
        (Lanes volume, Lanes covered) = Soundings.Below(level);
        return Max(IfPositive(covered, volume / covered, default), All(minDepth));
    }

    /// <summary>The lanes of the loaded batch in which water at this level cannot flow.</summary>
    public Lanes IsFilm(Lanes level) => Vector512.LessThanOrEqual(level + Soundings.Bottom, All(Scales.Film));
}
