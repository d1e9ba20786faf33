using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>
/// The elements at or above one level, as the participants of a sweep. Where two levels meet, the finer side counts what has crossed the
/// face beyond what the coarser knows of, and the coarser takes that up in its last stage (after Berger and Colella 1989).
/// </summary>
/// <remarks>The discharge is left out: its flux omits each side's own pressure, so the two sides have none in common.</remarks>
internal sealed unsafe class Refluxing : IParticipants
{
    readonly Levels levels;
    readonly Workspace work;
    readonly int[] conserved;
    readonly Field owed;
    readonly Halo.Exchange exchange;
    int level;
    double longest, weight;
    bool isFirst, isLast;

    public Refluxing(Levels levels, DgSolution solution)
    {
        (this.levels, work) = (levels, solution.Work);
        conserved = [.. Enumerable.Range(0, work.Variables).Where(v => v == 0 || v >= solution.Flow.Variables)];
        (owed, exchange) = (levels.Links.NewField(conserved.Length), levels.Links.NewExchange(conserved.Length));
    }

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
        (Lanes own, int points) = (Share(batch), batch.Operator.FaceRule.Count);
        Lanes* across = levels.Across(batch), debts = levels.Links.Own(owed, batch);
        bool hasGathered = false;
        for (int face = 0; face < batch.Operator.Faces; face++, fluxes += points * work.Variables)
        {
            Lanes other = across[face], otherMoving = IfMoving(other);
            Lanes isFiner = Vector512.GreaterThan(other, own) & Vector512.GreaterThan(own, Lanes.Zero), isCoarser = Vector512.GreaterThan(own, other);

            // In its last stage the coarser side reads the count, and works out the rest itself.
            if (isLast) isFiner &= Vector512.Equals(otherMoving, Lanes.Zero);
            if (Any(isFiner)) Count(isFiner, own, otherMoving, fluxes, points, debts + face * points * conserved.Length);
            if (!isLast || !Any(isCoarser)) continue;
            if (!hasGathered) levels.Links.Across(owed, batch, work.Outer);
            hasGathered = true;
            TakeUp(isCoarser, levels.Share(batch), other, fluxes, points, work.Outer + face * points * conserved.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Count(Lanes where, Lanes own, Lanes otherMoving, Lanes* fluxes, int points, Lanes* debt)
    {
        Lanes factor = weight * (own - otherMoving), afresh = isFirst ? Vector512.GreaterThan(otherMoving, Lanes.Zero) : default;
        for (int p = 0; p < points; p++, fluxes += work.Variables)
        {
            foreach (int v in conserved)
            {
                *debt = Vector512.ConditionalSelect(where, Fma(factor, fluxes[v], Vector512.AndNot(*debt, afresh)), *debt);
                debt++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void TakeUp(Lanes where, Lanes own, Lanes other, Lanes* fluxes, int points, Lanes* debt)
    {
        Lanes inverse = Lanes.One / own, ratio = other * inverse, scale = inverse * (-1 / weight);
        for (int p = 0; p < points; p++, fluxes += work.Variables)
        {
            foreach (int v in conserved) fluxes[v] = Vector512.ConditionalSelect(where, Fma(ratio, fluxes[v], scale * *debt++), fluxes[v]);
        }
    }

    Lanes IfMoving(Lanes share) => share & Vector512.LessThanOrEqual(share, All(longest));
}
