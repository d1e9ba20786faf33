using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>
/// Where two levels meet, the finer side counts what has crossed the face beyond what the coarser knows of, and the coarser takes that up
/// in its last stage (after Berger and Colella 1989).
/// </summary>
/// <remarks>The discharge is left out: its flux omits each side's own pressure, so the two sides have none in common.</remarks>
internal sealed unsafe class Refluxing
{
    readonly Levels levels;
    readonly Workspace work;
    readonly int[] conserved;
    readonly Field owed;
    readonly Halo.Exchange exchange;

    /// <summary>Collective.</summary>
    public Refluxing(Levels levels, DgSolution solution)
    {
        (this.levels, work) = (levels, solution.Work);
        conserved = [.. Enumerable.Range(0, work.Variables).Where(v => v == 0 || v >= solution.Flow.Variables)];
        (owed, exchange) = (levels.Links.NewField(conserved.Length), levels.Links.NewExchange(conserved.Length));
    }

    public void StartExchange() => exchange.Start(owed);

    public void FinishExchange() => exchange.Finish();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reconcile(Batch batch, in Turn turn, Lanes* fluxes)
    {
        if (levels.MeetsCoarser(batch)) Count(batch, turn, fluxes);
        if (turn.IsLast && levels.MeetsFiner(batch)) TakeUp(batch, turn, fluxes);
    }

    void Count(Batch batch, in Turn turn, Lanes* fluxes)
    {
        (Lanes own, nint points, nint variables) = (levels.Share(batch), batch.Operator.FaceRule.Count, work.Variables);
        Lanes* debt = levels.Links.Own(owed, batch);
        for (Lanes* other = levels.Across(batch), end = other + batch.Operator.Faces; other < end; other++)
        {
            // In its last stage the coarser side reads the count, and works out the rest itself.
            Lanes together = turn.Moves(*other), counts = Vector512.GreaterThan(*other, own) & turn.Moves(own);
            if (turn.IsLast) counts = Vector512.AndNot(counts, together);
            Lanes factor = turn.Weight * (own - (*other & together)), afresh = turn.Begins(*other);
            for (nint p = 0; p < points; p++, fluxes += variables)
            {
                foreach (int v in conserved)
                {
                    *debt = Where(counts, Fma(factor, fluxes[v], Vector512.AndNot(*debt, afresh)), *debt);
                    debt++;
                }
            }
        }
    }

    void TakeUp(Batch batch, in Turn turn, Lanes* fluxes)
    {
        levels.Links.Across(owed, batch, work.Outer);
        (Lanes own, nint points, nint variables) = (levels.Share(batch), batch.Operator.FaceRule.Count, work.Variables);
        Lanes inverse = Lanes.One / own, scale = inverse * (-1 / turn.Weight);
        Lanes* debt = work.Outer;
        for (Lanes* other = levels.Across(batch), end = other + batch.Operator.Faces; other < end; other++)
        {
            Lanes takes = Vector512.GreaterThan(own, *other) & turn.Moves(own), ratio = *other * inverse;
            for (nint p = 0; p < points; p++, fluxes += variables)
            {
                foreach (int v in conserved) fluxes[v] = Where(takes, Fma(ratio, fluxes[v], scale * *debt++), fluxes[v]);
            }
        }
    }
}
