using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>The two ends of the Euler step that each element is taking. The state, which sweeps read, shows it somewhere between them.</summary>
internal sealed unsafe class Strides
{
    readonly DgOperator equations;
    readonly Levels levels;
    readonly Field from, to;
    readonly int variables, perStep;

    /// <summary>Collective.</summary>
    public Strides(DgOperator equations, Levels levels, bool halves)
    {
        (this.equations, this.levels, variables, perStep) = (equations, levels, equations.State.Variables, halves ? 2 : 1);
        (from, to) = (equations.Space.NewField(variables), equations.Space.NewField(variables));
        Memory = halves ? equations.Space.NewField(variables) : from;
    }

    /// <summary>The q0 of the stages at the end of a step.</summary>
    public Field Memory { get; }

    /// <summary>Takes over what a sweep has made of a batch, in the lanes that move.</summary>
    public void Keep(Batch batch, in Turn turn, Lanes* next)
    {
        Lanes* start = from.Of(batch), end = to.Of(batch);
        nint count = batch.Operator.Nodes * variables;
        if (turn.IsEuler)
        {
            Copy(turn.Moves(levels.Share(batch)), equations.State.Of(batch), start, count);
            if (Memory != from) Copy(turn.Begins(levels.Share(batch)), start, Memory.Of(batch), count);
        }
        else if (!turn.IsLast)
        {
            Average(batch, turn.Moves(levels.Share(batch)), start, end);
        }
        Copy(turn.Moves(levels.Share(batch)), next, end, count);
    }

    /// <summary>Brings the state of the elements from one level up to a moment of the long step.</summary>
    /// <param name="reached">The share of the long step that has passed.</param>
    public void Show(int level, double reached, bool neighboursToo)
    {
        foreach (bool onBorder in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (Batch batch in neighboursToo ? levels.Seen(level, onBorder) : levels.Moving(level, onBorder)) Show(batch, reached * perStep);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Copy(Lanes mask, Lanes* source, Lanes* target, nint count)
    {
        // Most batches are of one level, and need not wait for what they overwrite.
        if (!Any(~mask)) for (nint i = 0; i < count; i++) target[i] = source[i];
        else if (Any(mask)) for (nint i = 0; i < count; i++) target[i] = Where(mask, source[i], target[i]);
    }

    void Show(Batch batch, double reached)
    {
        Lanes* start = from.Of(batch), end = to.Of(batch), state = equations.State.Of(batch);
        nint count = batch.Operator.Nodes * variables;
        Lanes steps = All(reached) / levels.Share(batch), left = Vector512.Ceiling(steps) - steps;
        if (left == Lanes.Zero)
        {
            for (nint i = 0; i < count; i++) state[i] = end[i];
            return;
        }
        for (nint i = 0; i < count; i++) state[i] = IfPositive(left, Fma(left, start[i] - end[i], end[i]), end[i]);
        if (equations.Shoreline?.BeforeBlend(batch, start, end, left) == true) equations.Shoreline.AfterBlend(batch, state);
    }

    void Average(Batch batch, Lanes mask, Lanes* start, Lanes* end)
    {
        bool isOnShore = equations.Shoreline?.BeforeBlend(batch, start, end, mask & All(0.5)) == true;
        for (nint i = 0, count = batch.Operator.Nodes * variables; i < count; i++) start[i] = Where(mask, 0.5 * (start[i] + end[i]), start[i]);
        if (isOnShore) equations.Shoreline!.AfterBlend(batch, start);
    }
}
