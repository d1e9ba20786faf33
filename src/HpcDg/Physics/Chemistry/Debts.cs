using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// Transport leaves concentrations a little below zero. Reactions mostly heal them, and are then left smooth and as they were written.
/// But two negative reactants drive each other down without bound. Negative values that grow are therefore set aside, and added
/// back at the end of the interval: to clip them would make mass.
/// </summary>
/// <param name="guarded">The species that are watched.</param>
internal sealed unsafe class Debts(int[] guarded, Arena arena)
{
    readonly Lanes* owed = arena.Allocate<Lanes>(guarded.Length);
    bool isOwed;

    /// <summary>Returns those of some lanes whose step from one state to the next has to be taken again, without its negative values.</summary>
    public Lanes SetAsideIfGrowing(Lanes* state, Lanes* next, Lanes lanes, Lanes slack)
    {
        Lanes now = Total(state);
        lanes &= Vector512.LessThan(now, Lanes.Zero);
        if (Any(lanes)) lanes &= Vector512.LessThan(Total(next), now - slack);
        if (!Any(lanes)) return default;

        isOwed = true;
        for (int k = 0; k < guarded.Length; k++)
        {
            Lanes debt = lanes & Min(state[guarded[k]], Lanes.Zero);
            (owed[k], state[guarded[k]]) = (owed[k] + debt, state[guarded[k]] - debt);
        }
        return lanes;
    }

    public void Restore(Lanes* state)
    {
        for (int k = 0; isOwed && k < guarded.Length; k++) (state[guarded[k]], owed[k]) = (state[guarded[k]] + owed[k], default);
        isOwed = false;
    }

    Lanes Total(Lanes* state)
    {
        Lanes sum = default;
        foreach (int species in guarded) sum += Min(state[species], Lanes.Zero);
        return sum;
    }
}
