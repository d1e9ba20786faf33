using HpcDg.Discretization.Stages;

namespace HpcDg.Time;

/// <summary>The explicit schemes, all in the form of <see cref="Stage"/>. It adds changes, so a steady state keeps its bits.</summary>
internal sealed class RungeKutta
{
    readonly double[] fromMemory, fromRate, times, weights;
    readonly bool remembersStart;

    RungeKutta(double[] fromMemory, double[] fromRate, bool remembersStart)
    {
        (this.fromMemory, this.fromRate, this.remembersStart) = (fromMemory, fromRate, remembersStart);

        // The Butcher tableau, row by row: how much of each stage's rate q and q - q0 hold.
        double[] memory = new double[Stages];
        (times, weights) = (new double[Stages], new double[Stages]);
        for (int stage = 0; stage < Stages; stage++)
        {
            times[stage] = weights.Sum();
            for (int k = 0; k <= stage; k++)
            {
                double change = k == stage ? fromRate[stage] : fromMemory[stage] * memory[k];
                (weights[k], memory[k]) = (weights[k] + change, remembersStart ? memory[k] + change : change);
            }
        }
    }

    public int Stages => fromRate.Length;

    /// <summary>Whether a stage needs room for a third state.</summary>
    public bool KeepsThreeStates => KeepsMemory(1);

    /// <summary>The largest stable step, times the wave rate.</summary>
    public double WaveLimit { get; private init; }

    /// <summary>The step, times the rate of the sources, that keeps their error near 1e-4 for each e-folding; for Euler, 5e-3.</summary>
    public double SourceLimit { get; private init; }

    /// <summary>Euler above degree 0, and SSPRK2 above degree 1, amplify some waves at any step: a shorter one keeps that slow.</summary>
    public static RungeKutta Of(Scheme scheme, int degree) => scheme switch
    {
        Scheme.Euler => new([0], [1], remembersStart: true) { WaveLimit = degree > 0 ? 0.1 : 2, SourceLimit = 0.01 },
        // Shu and Osher (1988), with q0 the state at the start of the step.
        Scheme.Ssprk2 => new([0, -1.0 / 2], [1, 1.0 / 2], remembersStart: true) { WaveLimit = degree > 1 ? 1.5 : 2, SourceLimit = 0.03 },
        Scheme.Ssprk3 => new([0, -3.0 / 4, -1.0 / 3], [1, 1.0 / 4, 2.0 / 3], remembersStart: true) { WaveLimit = 2.5, SourceLimit = 0.1 },
        // Two half steps of Euler's, and a third that is averaged with the start.
        Scheme.Ssprk32 => new([0, 0, -1.0 / 3], [1.0 / 2, 1.0 / 2, 1.0 / 3], remembersStart: true) { WaveLimit = degree > 1 ? 2 : 3.5, SourceLimit = 0.04 },
        _ => CarpenterKennedy(),
    };

    /// <summary>The cheapest scheme that is stable, and whose error stays below that of the space discretisation.</summary>
    public static Scheme DefaultFor(int degree) => degree switch
    {
        <= 1 => Scheme.Ssprk2,
        2 => Scheme.Ssprk3,
        _ => Scheme.Lsrk4,
    };

    public double StableStep(Rates rates) => Math.Min(WaveLimit / rates.Waves, SourceLimit / rates.Sources);

    public Stage Stage(int stage, double time, double step) => new(
        time + times[stage] * step, fromMemory[stage], fromRate[stage] * step, KeepsMemory(stage), weights[stage] * step, stage == Stages - 1);

    bool KeepsMemory(int stage) => remembersStart && stage > 0 && stage < Stages - 1;

    /// <summary>Five stages, fourth order: Carpenter and Kennedy (1994), NASA TM-109112, solution 3. Here q0 is the state a stage ago.</summary>
    static RungeKutta CarpenterKennedy()
    {
        double[] a =
        [
            0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238, -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699,
        ];
        double[] b =
        [
            1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357, 1720146321549.0 / 2090206949498,
            3134564353537.0 / 4481467310338, 2277821191437.0 / 14882151754819,
        ];
        return new([.. a.Select((factor, k) => k == 0 ? 0 : factor * b[k] / b[k - 1])], b, remembersStart: false) { WaveLimit = 4, SourceLimit = 0.4 };
    }
}
