using System.Runtime.Intrinsics;
using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Local;
using HpcDg.Discretization.Stages;
using HpcDg.Meshes;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Time;

/// <summary>
/// Local time steps. Its step is the long one, in which each element takes as many of its own as the state at the start asks for.
/// Where the state has outrun that by the end, the step is taken back and done in halves.
/// </summary>
internal sealed unsafe class LocalStepper : Stepper
{
    /// <summary>An element may end a long step this many times as fast as its level allows.</summary>
    const double Slack = 1.25;

    /// <summary>After a step has been taken back, each that succeeds may be this much longer.</summary>
    const double Recovery = 1.05;

    /// <summary>Landing on an output may stretch a step by a trifle, which must not double its ticks.</summary>
    const double Rounding = 1 - 1e-5;

    const int Margins = 4;

    readonly DgOperator equations;
    readonly DgSpace space;
    readonly LongStep longStep;
    readonly Snapshot saved;
    readonly Paces paces;
    double trusted = double.MaxValue, nodeStages;

    /// <summary>Collective.</summary>
    public LocalStepper(DgOperator equations, Scheme scheme, StepControl control, double start)
        : base(equations, RungeKutta.Of(scheme, equations.Space.HighestDegree), control, start)
    {
        (this.equations, space) = (equations, equations.Solution.Space);
        longStep = new(equations, new(space, new(space)), scheme switch
        {
            HpcDg.Time.Scheme.Ssprk2 => LocalScheme.Heun,
            HpcDg.Time.Scheme.Ssprk32 => LocalScheme.Halved,
            _ => LocalScheme.Extended,
        });
        equations.Solution.Flow.CreditsShape = scheme == HpcDg.Time.Scheme.Ssprk32;
        (paces, saved) = (new(equations, Scheme, control.Cfl), new(equations));
    }

    public override int Stages => Scheme.Stages;

    public override bool IsAlwaysStable => true;

    public override SolverStatistics Statistics { get; protected set; }

    public double Gain => paces.Census.Gain;

    protected override double FreeStep => Math.Min(trusted, paces.Census.Stretch / paces.Fastest);

    protected override double WaveStep => paces.WaveStretch * base.WaveStep;

    protected override int Probes => 4;

    /// <summary>Collective.</summary>
    public override double NodeStages(long steps)
    {
        Span<double> total = [nodeStages];
        space.Ranks.Reduce(total, Reduction.Sum);
        return total[0];
    }

    /// <summary>Collective. How this rank's elements stand on the way to an output.</summary>
    public Cadence[] Cadences(double target)
    {
        double step = (target - Time) / Count(target - Time, StepTowards(target));
        Levels levels = longStep.Levels;
        levels.Assign(paces.Held, Rounding * step);
        var cadences = new Cadence[space.Mesh.Count];
        foreach (Batch batch in space.Batches)
        {
            Lanes share = levels.Share(batch), load = paces.Held[batch.Index] * share * step;
            foreach ((int lane, int element) in space.Layout.Elements(batch).ToArray().Index())
                cadences[element] = new((byte)-Math.ILogB(share[lane]), (byte)Math.Clamp(2 * Margins * (1 - load[lane]), 0, Margins - 1));
        }
        return cadences;
    }

    public override void Save(Dictionary<string, double> carried)
    {
        base.Save(carried);
        carried["trusted_step"] = trusted;
    }

    public override void Resume(double time, long steps, IReadOnlyDictionary<string, double> carried)
    {
        base.Resume(time, steps, carried);
        trusted = carried.GetValueOrDefault("trusted_step", double.MaxValue);
        Measure();
    }

    protected override void Take(double step)
    {
        trusted = Math.Min(Recovery * trusted, double.MaxValue);
        Take(Time, step);
    }

    protected override void OnRates() => paces.Hold(Rates);

    /// <summary>Returns whether the state is sound; if not, the watch has the fault.</summary>
    bool Take(double time, double step)
    {
        if (paces.Fastest * step > MostSteps || Rates.Sources > MostSourceRate) throw Failures.Collapse(equations, Scheme, time, 1 / paces.Fastest);
        int finest = Levels.For(paces.Fastest * (Rounding * step));
        if (finest < Levels.Finest)
        {
            saved.Remember();
            longStep.Levels.Assign(paces.Held, Rounding * step);
            equations.Watch.Reset();
            longStep.Take(time, step, finest);
            equations.Measure(time + step);
            (bool isSound, bool keptUp) = Review(step);
            if (finest == 0 || (isSound && keptUp)) return isSound;
            saved.TakeBack();
            trusted = Math.Min(trusted, step / 2);
        }
        if (!Take(time, step / 2)) return false;
        Agree();
        return Take(time + step / 2, step / 2);
    }

    (bool IsSound, bool KeptUp) Review(double step)
    {
        Span<double> worst = [equations.Watch.Fault is null ? 0 : 1, 0];
        foreach (Batch batch in space.Batches)
        {
            Lanes share = longStep.Levels.Share(batch), steps = Lanes.One / share;
            if (Vector512.GreaterThanAny(paces.Measured(batch) * share, All(Slack / step))) worst[1] = 1;
            for (int lane = 0; lane < batch.Count; lane++) nodeStages += steps[lane] * (Stages * batch.Operator.Nodes);
        }
        space.Ranks.Reduce(worst, Reduction.Max);
        return (worst[0] == 0, worst[1] == 0);
    }
}
