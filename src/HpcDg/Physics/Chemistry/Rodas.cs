using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// One step of RODAS (Hairer and Wanner 1996, Solving Ordinary Differential Equations II, VI.4): a Rosenbrock method of order 4 with an
/// embedded one of order 3, both L-stable and stiffly accurate. Each lane has a time and a step of its own.
/// </summary>
internal sealed unsafe class Rodas(Network network, RateFunctions functions, Arena arena)
{
    const int Stages = 6;
    const double Gamma = 0.25;

    readonly int size = network.Species.Count;
    readonly StageSystem system = new(network, functions, arena);

    /// <summary>As [species][stage], without the last stage.</summary>
    readonly Lanes* increments = arena.Allocate<Lanes>(network.Species.Count * (Stages - 1));

    /// <summary>The state after the last step.</summary>
    public Lanes* Result { get; } = arena.Allocate<Lanes>(network.Species.Count);

    /// <summary>Its difference from the embedded method's.</summary>
    public Lanes* Error => system.Unknowns;

    static ReadOnlySpan<double> Times => [0, 0.386, 0.21, 0.63, 1, 1];

    static ReadOnlySpan<double> DriftShares => [0.25, -0.1043, 0.1035, -0.0362, 0, 0];

    /// <summary>Row by row from the second stage: the shares of the earlier increments in its state.</summary>
    static ReadOnlySpan<double> A =>
    [
        1.544,
        0.9466785280815826, 0.2557011698983284,
        3.314825187068521, 2.896124015972201, 0.9986419139977817,
        1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950,
        1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1,
    ];

    /// <summary>The same for its right-hand side, times the step.</summary>
    static ReadOnlySpan<double> C =>
    [
        -5.6688,
        -2.430093356833875, -0.2063599157091915,
        -0.1073529058151375, -9.594562251023355, -20.47028614809616,
        7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160,
        8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054,
    ];

    /// <summary>
    /// Returns the lanes in which the step has passed over a mode that grows. An L-stable method damps such a mode, and its estimate of the
    /// error does not show it, but the matrix then has a negative determinant.
    /// </summary>
    /// <param name="latest">No rate is evaluated beyond this time, which rounding could otherwise pass.</param>
    public Lanes Step(Lanes* state, Lanes time, Lanes step, Lanes latest)
    {
        Lanes inverse = Lanes.One / step, outrun = default;
        Lanes* x = system.Unknowns, drift = system.Drift, pivots = system.InversePivots, result = Result;
        functions.SetTime(time);
        functions.WriteSlopes(time, state, system.Slopes);
        system.Factor(inverse * (1 / Gamma));

        functions.WriteRates(state, system.Rates);
        for (int i = 0; i < size; i++) x[i] = DriftShares[0] * step * drift[i];
        system.Solve();
        for (int i = 0; i < size; i++) outrun ^= Vector512.AndNot(Vector512.LessThan(pivots[i], Lanes.Zero), Vector512.Equals(x[i], Lanes.Zero));

        for (int stage = 1; stage < Stages; stage++)
        {
            Prepare(stage, state, step, inverse);
            if (Times[stage] != Times[stage - 1]) functions.SetTime(Min(time + Times[stage] * step, latest));
            functions.WriteRates(result, system.Rates);
            system.Solve();
        }
        for (int i = 0; i < size; i++) result[i] += x[i];
        return outrun;
    }

    /// <summary>Keeps the increment just solved for, and sums the state and the right-hand side of the next stage.</summary>
    void Prepare(int stage, Lanes* state, Lanes step, Lanes inverse)
    {
        Lanes* x = system.Unknowns, drift = system.Drift, earlier = increments, result = Result;
        Lanes driftShare = DriftShares[stage] * step;
        int last = stage - 1;
        fixed (double* a = A[(stage * last / 2)..], c = C[(stage * last / 2)..])
        {
            for (nint i = 0, count = size; i < count; i++, earlier += Stages - 1)
            {
                Lanes newest = earlier[last] = x[i], change = a[last] * newest, right = c[last] * newest;
                for (nint k = 0; k < last; k++) (change, right) = (Fma(All(a[k]), earlier[k], change), Fma(All(c[k]), earlier[k], right));
                (result[i], x[i]) = (state[i] + change, Fma(right, inverse, driftShare * drift[i]));
            }
        }
    }
}
