using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// Takes eight points through an interval, each by steps of its own. A lane's bits depend on its own values alone, and nothing is
/// remembered from one interval to the next: the first step tries the whole of it.
/// </summary>
internal sealed unsafe class Rosenbrock
{
    public const int MostSteps = 200_000;

    /// <summary>An ignition may need some steps that are lost in the rounding of the clock. A singularity needs them without end.</summary>
    const int MostStalledSteps = 500;

    /// <summary>A rate that switches more often than this is left to the control of the error.</summary>
    const int MostLandmarks = 10_000;

    const double Safety = 0.9, MostGrowth = 8, MostShrinkage = 0.1;

    /// <summary>No tolerance is less than this, and no step is a smaller share of its interval.</summary>
    const double Negligible = 1e-200;

    readonly int size;
    readonly double relative, absolute, shareOfLargest;
    readonly RateFunctions functions;
    readonly Landmarks landmarks;
    readonly Rodas method;
    readonly Debts debts;
    readonly Invariants invariants;

    // For each lane.
    Lanes step, largest, steps, stalled, stopped, reached;

    public Rosenbrock(Network network, Tolerance tolerance, Arena arena)
    {
        (size, functions, debts, invariants) = (network.Species.Count, new(network, arena), new(network, arena), new(network, arena));
        (relative, absolute, shareOfLargest) = (tolerance.Relative, tolerance.Absolute ?? 0, tolerance.Absolute is null ? Tolerance.ShareOfLargest : 0);
        (landmarks, method) = (new(functions, arena), new(network, functions, arena));
    }

    /// <summary>The time at which each lane that stopped did so.</summary>
    public Lanes Reached => reached;

    /// <summary>The steps that each lane tried in the last interval.</summary>
    public Lanes Steps => steps;

    public void SetSurroundings(Lanes* values) => functions.SetSurroundings(values);

    /// <summary>Returns the lanes that stopped on the way, which keep their last good state.</summary>
    /// <param name="wanted">The lanes to move.</param>
    public Lanes Advance(Lanes* state, double from, double to, Lanes wanted)
    {
        (step, largest, steps, stalled, stopped) = (All(to - from), default, default, default, default);
        for (int i = 0; i < size; i++) largest = Max(largest, Abs(state[i]));
        invariants.Note(state);
        debts.Note(state);

        Lanes time = All(from), end = All(to);
        for (int piece = 0; Any(wanted); piece++)
        {
            (Lanes before, Lanes after) = piece < MostLandmarks ? landmarks.Next(time, end) : (end, end);
            Cross(state, time, before, wanted & Vector512.LessThan(time, before));
            time = after;
            wanted &= Vector512.AndNot(Vector512.LessThan(time, end), stopped);
        }
        debts.Restore(state);
        invariants.Restore(state);
        return stopped;
    }

    /// <summary>Time is counted from the start of the piece, where the shortest steps are needed.</summary>
    void Cross(Lanes* state, Lanes from, Lanes to, Lanes moving)
    {
        Lanes length = to - from, elapsed = default, wasRejected = default;
        while (Any(moving))
        {
            Lanes left = length - elapsed, lands = Vector512.LessThanOrEqual(left, 1.05 * step);
            // Lanes at rest take a harmless step, and two equal steps are better than a long and a short one.
            Lanes tried = Where(moving, Where(lands, left, Min(step, 0.5 * left)), step);
            Lanes outrun = method.Step(state, Min(from + elapsed, to), tried, to);
            Lanes error = Where(outrun, All(double.PositiveInfinity), SquaredError(state, moving));
            Lanes accepted = moving & Vector512.LessThanOrEqual(error, Lanes.One);
            Lanes again = debts.SetAsideIfGrowing(state, method.Result, accepted, AbsoluteTolerance(largest));
            accepted = Vector512.AndNot(accepted, again);
            Accept(state, accepted);

            Lanes factor = Factor(error, wasRejected, isFirst: Vector512.Equals(elapsed, Lanes.Zero));
            step = Where(Vector512.AndNot(moving, again), Where(accepted & lands, Max(step, factor * tried), factor * tried), step);
            wasRejected = ~(accepted | again);
            steps += moving & Lanes.One;
            stalled += moving & Vector512.Equals(elapsed + tried, elapsed) & Lanes.One;
            elapsed += accepted & tried;

            Lanes stuck = Vector512.GreaterThanOrEqual(steps, All(MostSteps)) | Vector512.GreaterThan(stalled, All(MostStalledSteps))
                | Vector512.LessThanOrEqual(step, Negligible * length);
            stuck &= moving;
            (stopped, reached) = (stopped | stuck, Where(stuck, from + elapsed, reached));
            moving = Vector512.AndNot(moving, stuck | (accepted & (lands | Vector512.GreaterThanOrEqual(elapsed, length))));
        }
    }

    /// <summary>
    /// From this step to the next. A second rejection shows a fast species out of balance, as transport leaves them, whose error hardly
    /// falls with the step until that is as short as its life.
    /// </summary>
    static Lanes Factor(Lanes squaredError, Lanes wasRejected, Lanes isFirst)
    {
        Lanes most = Where(Vector512.AndNot(wasRejected, isFirst), Lanes.One, All(MostGrowth));
        Lanes isTrusted = Vector512.LessThanOrEqual(squaredError, Where(wasRejected, Lanes.One, All(double.MaxValue)));
        return Max(isTrusted & Min(All(Safety) / Sqrt(Sqrt(Sqrt(squaredError))), most), All(MostShrinkage));
    }

    Lanes AbsoluteTolerance(Lanes scale) => Fma(All(shareOfLargest), scale, All(absolute + Negligible));

    /// <summary>The mean square of the errors over their tolerances. It is not a number if the new state is not finite.</summary>
    Lanes SquaredError(Lanes* state, Lanes moving)
    {
        Lanes* result = method.Result, error = method.Error;
        Lanes scale = largest, sum = default;
        // An empty point has no scale but the one that it is about to get.
        if (Vector512.EqualsAny(scale, Lanes.Zero))
        {
            for (int i = 0; i < size; i++) scale = Max(scale, Abs(result[i]));
            largest = scale = IfPositive(largest, largest, scale & IsFinite(scale) & moving);
        }
        Lanes least = AbsoluteTolerance(scale);
        for (int i = 0; i < size; i++)
        {
            Lanes ratio = error[i] / Fma(All(relative), Max(Abs(state[i]), Abs(result[i])), least);
            sum += Fma(ratio, ratio, result[i] - result[i]);
        }
        return sum / size;
    }

    void Accept(Lanes* state, Lanes accepted)
    {
        Lanes* result = method.Result;
        Lanes peak = largest;
        for (int i = 0; i < size; i++)
        {
            state[i] = Where(accepted, Flushed(result[i]), state[i]);
            peak = Max(peak, Abs(state[i]));
        }
        largest = peak;
    }
}
