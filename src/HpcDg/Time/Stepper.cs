using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Time;

/// <summary>What all schemes share: the clock, the choice of steps that land on output times, and the check of each new state.</summary>
/// <param name="scheme">The explicit scheme whose stable step <c>cfl</c> is a share of.</param>
internal abstract class Stepper(IEquations equations, RungeKutta scheme, StepControl control, double start)
{
    /// <summary>A step so short that the next output is further away than this many of them has collapsed.</summary>
    public const double MostSteps = 1e10;

    /// <summary>How much further than the last step the next may look ahead.</summary>
    const double Growth = 1.25;

    /// <summary>Under forcing, a step is at most this share of the time from the start to the next output.</summary>
    const double ForcedShare = 1.0 / 200;

    /// <summary>A gradual start takes this share of the time to the first output as its first step.</summary>
    const double GradualShare = 1e-6;

    /// <summary>A split step is at most this share of the time from the start to the next output: nothing measures its error.</summary>
    const double SplitShare = 1.0 / 50;

    readonly Communicator ranks = equations.Space.Ranks;
    readonly double start = start;

    public double Time { get; private set; } = start;

    public long Steps { get; private set; }

    public abstract int Stages { get; }

    /// <summary>Of the whole run, whichever scheme made the solves.</summary>
    public abstract SolverStatistics Statistics { get; protected set; }

    /// <summary>Whether steps may be longer than <see cref="StableStep"/>.</summary>
    public virtual bool IsAlwaysStable => false;

    /// <summary>Whether its steps solve linear systems.</summary>
    public virtual bool Solves => false;

    /// <summary>The chemistry, if it is split from the equations.</summary>
    public Strang? Strang { get; set; }

    /// <summary>A step that is divided as it goes gives up if the sources turn faster than this.</summary>
    public double MostSourceRate { get; set; } = double.PositiveInfinity;

    /// <summary>Whether this rank wants the run to stop. It is asked whenever the ranks agree on the rates.</summary>
    public Func<StopCause>? Vote { get; set; }

    /// <summary>What the ranks' latest votes came to.</summary>
    public StopCause Stop { get; private set; }

    /// <summary>Over all ranks.</summary>
    public Rates Rates { get; private set; }

    /// <summary>How far ahead the rates are known to hold.</summary>
    public double Horizon { get; private set; }

    public virtual double StableStep => scheme.StableStep(Rates);

    protected IEquations Equations => equations;

    protected RungeKutta Scheme => scheme;

    protected StepControl Control => control;

    /// <summary>The step that the present state allows.</summary>
    protected virtual double FreeStep => control.Cfl * StableStep;

    /// <summary>The step that the waves alone allow.</summary>
    protected virtual double WaveStep => control.Cfl * scheme.StableStep(Rates with { Sources = 0 });

    /// <summary>Whether the steps are expected to lengthen, so that one that is far too short to reach the next output has not collapsed.</summary>
    protected virtual bool MayCreep => false;

    /// <summary>A flow at rest says nothing of when it will start, so it is searched; a flow in motion is sampled as finely as it is stepped.</summary>
    protected virtual int Probes => Steps > 0 && Horizon > 0.25 * control.Cfl * StableStep ? 1 : 8;

    /// <summary>Collective. How often nodes have been updated in the latest steps, which are all that this process has taken.</summary>
    public virtual double NodeStages(long steps) => (double)equations.Space.GlobalNodes * Stages * steps;

    double Share => control.IsForced ? ForcedShare : SplitShare;

    /// <summary>The step that the present rates allow on the way to an output.</summary>
    public double StepTowards(double target) =>
        control.Fixed ?? Math.Min(FreeStep, control.IsForced || Strang is not null ? Share * (target - start) : double.PositiveInfinity);

    /// <summary>The step that an explicit scheme would take if its sources were split off.</summary>
    public double SplitStep(double target) => control.Fixed ?? Math.Min(WaveStep, SplitShare * (target - start));

    /// <summary>Collective. Measures the rates of the first state; <paramref name="target"/> is the first time to land on.</summary>
    public void Begin(double target)
    {
        Horizon = (target - Time) * (control.IsGradual ? GradualShare : 1);
        Measure();
    }

    /// <summary>Collective. The first system on the way to <paramref name="target"/>, if it <see cref="Solves"/>. It changes no state.</summary>
    public virtual LinearSystem? FirstSystem(double target) => null;

    /// <summary>Adds what a checkpoint must carry for the run to go on as if it had not stopped.</summary>
    public virtual void Save(Dictionary<string, double> carried)
    {
        (carried["wave_rate"], carried["source_rate"], carried["horizon"]) = (Rates.Waves, Rates.Sources, Horizon);
        Strang?.Save(carried);
        if (equations.Terms != Terms.All) carried["measured_terms"] = (int)equations.Terms;
        equations.Limiter?.Bounds.Save(carried);
        if (Statistics.Solves == 0) return;
        (carried["solves"], carried["iterations"]) = (Statistics.Solves, Statistics.Iterations);
        (carried["iterations_max"], carried["residual_max"]) = (Statistics.IterationsMax, Statistics.ResidualMax);
    }

    /// <summary>Collective. Takes up a checkpoint, which another scheme may have left.</summary>
    public virtual void Resume(double time, long steps, IReadOnlyDictionary<string, double> carried)
    {
        (Time, Steps, Rates) = (time, steps, new(carried["wave_rate"], carried["source_rate"]));
        equations.Limiter?.Bounds.Restore(carried);
        // A steady state has not looked ahead at all.
        if (carried["horizon"] > 0) Horizon = carried["horizon"];
        Strang?.Resume(time, carried);
        if ((Terms)carried.GetValueOrDefault("measured_terms", (int)Terms.All) != equations.Terms || Strang.Left(carried) != (Strang is not null)) Measure();
        if (carried.TryGetValue("solves", out double solves))
            Statistics = new((long)solves, (long)carried["iterations"], (int)carried["iterations_max"], carried["residual_max"]);
    }

    /// <summary>Collective. Goes on from where a stepper of other elements or degrees stands, in place of <see cref="Begin"/>.</summary>
    public void Succeed(Stepper earlier)
    {
        Dictionary<string, double> carried = [];
        earlier.Save(carried);
        (Strang, Vote) = (earlier.Strang, earlier.Vote);
        Resume(earlier.Time, earlier.Steps, carried);
        Measure();
    }

    /// <summary>Collective. Takes one of the equal steps that land exactly on <paramref name="target"/>.</summary>
    public void Advance(double target)
    {
        double longest = StepTowards(target);
        if (control is { Fixed: null } and ({ LooksAhead: true } or { IsGradual: true })) longest = Math.Min(longest, Horizon);
        double count = Count(target - Time, Choose(longest)), step = (target - Time) / count;
        if ((count > MostSteps && !MayCreep) || (Time + step == Time && target > Time)) throw Failures.Collapse(equations, scheme, Time, longest);

        Strang?.Before(Time, count == 1 ? target : Time + step);
        equations.Watch.Reset();
        equations.Phases.Start();
        try
        {
            Take(step);
            equations.Limiter?.Finish(Time, Time + step);
        }
        catch (RunFailedException cause)
        {
            throw Failures.InSolve(equations, Time, cause);
        }
        (Time, Steps) = (count == 1 ? target : Time + step, Steps + 1);
        Horizon = Math.Min(Growth * longest, Math.Max(Horizon, 2 * step));
        LookAhead();
        if (!Agree()) throw Failures.Fault(equations, Time, control.Fixed is null ? "time.cfl" : "time.dt");
        equations.Phases.End(Phase.StepControl);
        if (count == 1) Strang?.Reach(target);
    }

    /// <summary>How many equal steps cover an interval.</summary>
    protected static double Count(double interval, double longest) => Math.Max(1, Math.Ceiling(interval / longest * (1 - 1e-12) - 1e-6));

    /// <summary>The step to aim at, when any up to <paramref name="longest"/> would do.</summary>
    protected virtual double Choose(double longest) => longest;

    /// <summary>Collective. Moves the state on from <see cref="Time"/>, and leaves its rates and faults in the watch.</summary>
    protected abstract void Take(double step);

    /// <summary>Collective. Hears that <see cref="Rates"/> are new.</summary>
    protected virtual void OnRates()
    {
    }

    protected void Measure()
    {
        equations.Watch.Reset();
        equations.Measure(Time);
        LookAhead();
        Agree();
    }

    void LookAhead()
    {
        if (!control.LooksAhead || control.Fixed is not null) return;
        // Multiples of the golden ratio fall in step with no period.
        for (int k = 0, probes = Probes; k < probes; k++) equations.Measure(Time + Horizon * (1 - k * 0.6180339887498949 % 1));
    }

    /// <summary>Returns whether the state is sound on all ranks.</summary>
    protected bool Agree()
    {
        Watch watch = equations.Watch;
        Span<double> worst = [watch.Waves.Value, watch.Sources.Value, watch.Fault is null ? 0 : 1, (int)(Vote?.Invoke() ?? StopCause.None)];
        ranks.Reduce(worst, Reduction.Max);
        if (worst[2] != 0) return false;
        (Rates, Stop) = (new(worst[0], worst[1]), (StopCause)worst[3]);
        OnRates();
        return true;
    }
}
