using System.Numerics;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>
/// Takes all levels through one long step, in ticks of the finest. Every stage but the first is at the end of its step, so all levels that
/// begin or end at a tick share its sweeps. Meanwhile a coarser element is seen on the line from its start to its first stage.
/// </summary>
/// <remarks>
/// The two stages are Heun's. A third makes waves of any degree stable: with m the mean of the start and the first stage, it gives
/// 2/3 m + 1/3 (q + dt R). That has the stability region of SSPRK3, and is also a convex mix of Euler steps.
/// </remarks>
internal sealed unsafe class LongStep
{
    readonly DgOperator equations;
    readonly Refluxing participants;
    readonly Field start, first, next;
    readonly (double FromMemory, double FromRate, double Weight)[] stages;
    readonly int variables;

    /// <summary>Collective.</summary>
    public LongStep(DgOperator equations, Levels levels, int stages)
    {
        (this.equations, Levels, variables) = (equations, levels, equations.State.Variables);
        participants = new(levels, equations.Solution);
        (start, first, next) = (equations.Space.NewField(variables), equations.Space.NewField(variables), equations.Space.NewField(variables));
        this.stages = stages == 2 ? [(0, 1, 0.5), (-0.5, 0.5, 0.5)] : [(0, 1, 0.5), (-0.5, 0.5, 1.0 / 6), (-2.0 / 3, 1.0 / 3, 1.0 / 3)];
    }

    public Levels Levels { get; }

    /// <summary>Collective. The levels have been assigned, and none on any rank is above <paramref name="finest"/>.</summary>
    public void Take(double time, double step, int finest)
    {
        for (int tick = 0, ticks = 1 << finest; tick < ticks; tick++)
        {
            int beginning = finest - BitOperations.TrailingZeroCount(tick + ticks), ending = finest - BitOperations.TrailingZeroCount(tick + 1);
            double reached = (double)(tick + 1) / ticks;
            Sweep(0, beginning, time + step * tick / ticks, step);
            foreach (bool onBorder in (ReadOnlySpan<bool>)[false, true])
            {
                foreach (Batch batch in participants.Moving(onBorder)) Begin(batch);
                foreach (Batch batch in Levels.Seen(ending, onBorder)) Predict(batch, reached);
            }
            for (int stage = 1; stage < stages.Length; stage++)
            {
                Sweep(stage, ending, time + step * reached, step);
                foreach (Batch batch in participants.Moving(onBorder: false)) Commit(batch, stage);
                foreach (Batch batch in participants.Moving(onBorder: true)) Commit(batch, stage);
            }
        }
    }

    void Sweep(int stage, int level, double time, double step)
    {
        ((double fromMemory, double fromRate, double weight), bool isLast) = (stages[stage], stage == stages.Length - 1);
        participants.Select(level, weight, stage == 0, isLast);
        equations.Advance(new(time, fromMemory, fromRate * step, KeepsMemory: true, weight * step, isLast) { Measures = false }, participants, start, next);
    }

    void Begin(Batch batch)
    {
        Lanes moving = Vector512.GreaterThan(participants.Share(batch), Lanes.Zero);
        Blend(moving, equations.State.Of(batch), start.Of(batch), batch);
        Blend(moving, next.Of(batch), first.Of(batch), batch);
    }

    /// <param name="reached">The share of the long step that has passed.</param>
    void Predict(Batch batch, double reached)
    {
        Lanes steps = All(reached) / Levels.Share(batch), left = Vector512.Ceiling(steps) - steps;
        Lanes* from = start.Of(batch), to = first.Of(batch), state = equations.State.Of(batch);
        equations.Shoreline?.BeforeBlend(batch, from, to, left);
        for (nint i = 0, count = batch.Operator.Nodes * variables; i < count; i++) state[i] = Fma(left, from[i] - to[i], to[i]);
        equations.Shoreline?.AfterBlend(batch, state);
    }

    void Commit(Batch batch, int stage)
    {
        Lanes moving = Vector512.GreaterThan(participants.Share(batch), Lanes.Zero);
        Blend(moving, next.Of(batch), equations.State.Of(batch), batch);
        if (stage == stages.Length - 1) return;
        Lanes* memory = start.Of(batch), other = first.Of(batch);
        equations.Shoreline?.BeforeBlend(batch, memory, other, moving & All(0.5));
        for (nint i = 0, count = batch.Operator.Nodes * variables; i < count; i++)
            memory[i] = Vector512.ConditionalSelect(moving, 0.5 * (memory[i] + other[i]), memory[i]);
        equations.Shoreline?.AfterBlend(batch, memory);
    }

    void Blend(Lanes mask, Lanes* from, Lanes* to, Batch batch)
    {
        for (nint i = 0, count = batch.Operator.Nodes * variables; i < count; i++) to[i] = Vector512.ConditionalSelect(mask, from[i], to[i]);
    }
}
