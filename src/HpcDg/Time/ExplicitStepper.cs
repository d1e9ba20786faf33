using HpcDg.Discretization;
using HpcDg.Discretization.Stages;
using HpcDg.Parallel;

namespace HpcDg.Time;

/// <summary>The one Runge-Kutta driver. The last stage of a step measures the rates that set the next, so a step needs one collective.</summary>
internal sealed class ExplicitStepper(DgOperator equations, RungeKutta scheme, StepControl control, double start)
{
    /// <summary>A step so short that the next output is further away than this many of them has collapsed.</summary>
    public const double MostSteps = 1e10;

    /// <summary>How much further than the last step the next may look ahead.</summary>
    const double Growth = 1.25;

    /// <summary>Under forcing, a step is at most this share of the time from the start to the next output.</summary>
    const double ForcedShare = 1.0 / 200;

    /// <summary>A gradual start takes this share of the time to the first output as its first step.</summary>
    const double GradualShare = 1e-6;

    readonly Communicator ranks = equations.Solution.Space.Ranks;
    readonly double start = start;

    public double Time { get; private set; } = start;

    public long Steps { get; private set; }

    public int Stages => scheme.Stages;

    /// <summary>Over all ranks.</summary>
    public Rates Rates { get; private set; }

    /// <summary>How far ahead the rates are known to hold.</summary>
    public double Horizon { get; private set; }

    public double StableStep => Math.Min(scheme.WaveLimit / Rates.Waves, scheme.SourceLimit / Rates.Sources);

    /// <summary>The step that the present rates allow on the way to an output.</summary>
    public double StepTowards(double target) =>
        control.Fixed ?? Math.Min(control.Cfl * StableStep, control.IsForced ? ForcedShare * (target - start) : double.PositiveInfinity);

    /// <summary>Collective. Measures the rates of the first state; <paramref name="target"/> is the first time to land on.</summary>
    public void Begin(double target)
    {
        if (scheme.KeepsThreeStates) equations.KeepThreeStates();
        equations.Watch.Reset();
        equations.Measure(Time);
        Horizon = (target - Time) * (control.IsGradual ? GradualShare : 1);
        LookAhead();
        Agree();
    }

    public void Resume(double time, long steps, Rates rates, double horizon) => (Time, Steps, Rates, Horizon) = (time, steps, rates, horizon);

    /// <summary>Collective. Takes one of the equal steps that land exactly on <paramref name="target"/>.</summary>
    public void Advance(double target)
    {
        double longest = StepTowards(target);
        if (control is { Fixed: null } and ({ LooksAhead: true } or { IsGradual: true })) longest = Math.Min(longest, Horizon);
        double count = Math.Max(1, Math.Ceiling((target - Time) / longest * (1 - 1e-12) - 1e-6)), step = (target - Time) / count;
        if (count > MostSteps || Time + step == Time) throw Failures.Collapse(equations, scheme, Time, longest);

        equations.Watch.Reset();
        equations.Phases.Start();
        for (int stage = 0; stage < scheme.Stages; stage++) equations.Advance(scheme.Stage(stage, Time, step));
        (Time, Steps) = (count == 1 ? target : Time + step, Steps + 1);
        Horizon = Math.Min(Growth * longest, Math.Max(Horizon, 2 * step));
        LookAhead();
        if (!Agree()) throw Failures.Fault(equations, Time, control.Fixed is null ? "time.cfl" : "time.dt");
        equations.Phases.End(Phase.StepControl);
    }

    /// <summary>A flow at rest says nothing of when it will start, so it is searched; a flow in motion is sampled as finely as it is stepped.</summary>
    void LookAhead()
    {
        if (!control.LooksAhead || control.Fixed is not null) return;
        int probes = Steps > 0 && Horizon > 0.25 * control.Cfl * StableStep ? 1 : 8;
        // Multiples of the golden ratio fall in step with no period.
        for (int k = 0; k < probes; k++) equations.Measure(Time + Horizon * (1 - k * 0.6180339887498949 % 1));
    }

    /// <summary>Returns whether the state is sound on all ranks.</summary>
    bool Agree()
    {
        Watch watch = equations.Watch;
        Span<double> worst = [watch.Waves.Value, watch.Sources.Value, watch.Fault is null ? 0 : 1];
        ranks.Reduce(worst, Reduction.Max);
        if (worst[2] == 0) Rates = new(worst[0], worst[1]);
        return worst[2] == 0;
    }
}
