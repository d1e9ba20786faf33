using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>
/// The elements at or above one level, as the participants of a sweep. Where two levels meet, the finer side counts what has crossed the
/// face beyond what the coarser knows of, and the coarser takes that up in its last stage (after Berger and Colella 1989).
/// </summary>
internal sealed unsafe class Refluxing(Levels levels, Workspace work) : IParticipants
{
    readonly Field owed = levels.Links.NewField(work.Variables);
    readonly Halo.Exchange exchange = levels.Links.NewExchange(work.Variables);
    int level;
    double longest, weight;
    bool isFirst, isLast;

    /// <summary>Collective. Makes ready for a stage of the elements from one level up.</summary>
    /// <param name="stageWeight">The stage's share of a step.</param>
    public void Select(int from, double stageWeight, bool first, bool last)
    {
        (level, longest, weight, isFirst, isLast) = (from, Math.ScaleB(1, -from), stageWeight, first, last);
        if (last) exchange.Start(owed);
    }

    public ReadOnlySpan<Batch> Moving(bool onBorder) => levels.Moving(level, onBorder);

    public ReadOnlySpan<Batch> Seen(bool onBorder) => levels.Seen(level, onBorder);

    public Lanes Share(Batch batch) => IfMoving(levels.Share(batch));

    public Lanes ShareOfSide(int index) => IfMoving(levels.ShareOfSide(index));

    public void FinishExchange()
    {
        if (isLast) exchange.Finish();
    }

    public void Reconcile(Batch batch, Lanes* fluxes)
    {
        (Lanes own, nint values) = (Share(batch), batch.Operator.FaceRule.Count * work.Variables);
        Lanes* across = levels.Across(batch), debt = levels.Links.Own(owed, batch), taken = work.Outer;
        bool hasTaken = false;
        for (int face = 0; face < batch.Operator.Faces; face++, fluxes += values, debt += values, taken += values)
        {
            Lanes other = across[face], otherMoving = IfMoving(other);
            Lanes isFiner = Vector512.GreaterThan(other, own) & Vector512.GreaterThan(own, Lanes.Zero);
            Lanes isCoarser = isLast ? Vector512.GreaterThan(own, other) : default;

            // In its last stage the coarser side reads the count, and works out the rest itself.
            if (isLast) isFiner &= Vector512.Equals(otherMoving, Lanes.Zero);
            if (Any(isFiner))
            {
                Lanes factor = weight * (own - otherMoving), afresh = isFirst ? Vector512.GreaterThan(otherMoving, Lanes.Zero) : default;
                for (nint i = 0; i < values; i++)
                    debt[i] = Vector512.ConditionalSelect(isFiner, Fma(factor, fluxes[i], Vector512.AndNot(debt[i], afresh)), debt[i]);
            }
            if (!Any(isCoarser)) continue;
            if (!hasTaken) levels.Links.Across(owed, batch, work.Outer);
            hasTaken = true;
            Lanes inverse = Lanes.One / levels.Share(batch), ratio = other * inverse, scale = inverse * (-1 / weight);
            for (nint i = 0; i < values; i++) fluxes[i] = Vector512.ConditionalSelect(isCoarser, Fma(ratio, fluxes[i], scale * taken[i]), fluxes[i]);
        }
    }

    static bool Any(Lanes mask) => mask.ExtractMostSignificantBits() != 0;

    Lanes IfMoving(Lanes share) => share & Vector512.LessThanOrEqual(share, All(longest));
}
