using System.Numerics;
using HpcDg.Discretization.Stages;

namespace HpcDg.Discretization.Local;

/// <summary>
/// Takes all levels through one long step, in ticks of the finest. A step is one or two Euler steps and then stages at its end, so all levels
/// that are due at a tick share its sweeps. Meanwhile a coarser element is seen on the line of its Euler step.
/// </summary>
internal sealed class LongStep
{
    readonly DgOperator equations;
    readonly LocalScheme scheme;
    readonly Strides strides;
    readonly Due due;

    /// <summary>Collective.</summary>
    public LongStep(DgOperator equations, Levels levels, LocalScheme scheme)
    {
        (this.equations, Levels, this.scheme, strides) = (equations, levels, scheme, new(equations, levels, scheme.Halves));
        due = new(levels, strides, new(levels, equations.Solution));
    }

    public Levels Levels { get; }

    /// <summary>Collective. The levels have been assigned, and none on any rank is above <paramref name="finest"/>.</summary>
    public void Take(double time, double step, int finest)
    {
        int halving = scheme.Halves ? 1 : 0, ticks = 1 << (finest + halving);
        int LevelAt(int tick) => finest + halving - BitOperations.TrailingZeroCount(tick | ticks);
        for (int tick = 0; tick < ticks; tick++)
        {
            (int beginning, int ending, double reached) = (LevelAt(tick), LevelAt(tick + 1), (double)(tick + 1) / ticks);
            Sweep(0, Math.Max(0, beginning - halving), beginning, time + step * tick / ticks, step);
            strides.Show(Math.Max(0, ending - halving), reached, neighboursToo: true);
            for (int stage = 1; stage < scheme.Stages.Length && ending <= finest; stage++)
            {
                Sweep(stage, ending, beginning: int.MaxValue, time + step * reached, step);
                strides.Show(ending, reached, neighboursToo: false);
            }
        }
    }

    void Sweep(int stage, int level, int beginning, double time, double step)
    {
        ((double fromMemory, double fromRate, double weight), bool isLast) = (scheme.Stages[stage], stage == scheme.Stages.Length - 1);
        due.Select(new(Math.ScaleB(1, -level), Math.ScaleB(1, -beginning), weight, IsEuler: stage == 0, isLast), level);
        var sweep = new Stage(time, fromMemory, fromRate * step, KeepsMemory: true, weight * step, isLast) { Measures = false };
        equations.Advance(sweep, due, strides.Memory);
    }
}
