using HpcDg.Cases;
using HpcDg.Cli.Studies.Convergence;
using HpcDg.Messages;
using HpcDg.Time;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>What all points take from the case as given: the number of steps, and the choices that the engine would otherwise make anew.</summary>
internal sealed class Baseline
{
    /// <summary>These are not timed. The first compiles the kernels and factorises; the second meets what a first step skips.</summary>
    public const int WarmUpSteps = 2;

    /// <summary>The <see cref="Rung.Work"/> of one rank in the first point, if the steps are not given: some seconds.</summary>
    const double DefaultWork = 2e8;

    const int FewestDefaultSteps = 10, MostDefaultSteps = 2000;

    readonly CaseVariants cases;
    readonly ScalingPlan plan;
    readonly Rung given;
    readonly bool isLocal;

    /// <summary>Collective. It refuses all input that a run would.</summary>
    public Baseline(CaseVariants cases, ScalingPlan plan)
    {
        (this.cases, this.plan) = (cases, plan);
        if (cases.Given.Mesh.Box is not null) throw Refusal("a box has no mesh to share among ranks.");
        using var simulation = new Simulation(cases.Given, cases.Ranks, _ => { });
        (given, isLocal, Warnings) = (Rung.Of(0, simulation), simulation.Stepper is LocalStepper, [.. RunPlan.Warnings(simulation)]);
        Steps = cases.Given.Time.IsSteady ? SteadySteps() : ChooseSteps();
        foreach (Point point in plan.Points) cases.With(Growth(point).Changes);
    }

    /// <summary>How many are timed.</summary>
    public int Steps { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Collective. A fixed step narrows with the cells, and further where diffusion would make it unstable.</summary>
    public Case CaseOf(Point point)
    {
        MeshGrowth growth = Growth(point);
        if (growth.Changes is []) return cases.Given;
        if (cases.Given.Time.Step is not { Value: var fixedStep }) return Alike(growth.Changes);
        double step = fixedStep / growth.Narrowing;
        if (double.IsFinite(given.StableStep))
        {
            using var trial = new Simulation(Alike([.. growth.Changes, $"time.dt={step}"]), cases.Ranks, _ => { });
            step = Math.Min(step, Rung.Of(0, trial).StableStep * Math.Max(1, fixedStep / given.StableStep));
        }
        return Alike([.. growth.Changes, $"time.dt={step}"]);
    }

    MeshGrowth Growth(Point point) => MeshGrowth.By(plan.Growth(point), cases.Given.Mesh.Source);

    Case Alike(string[] changes)
    {
        Case changed = cases.With(changes);
        return changed with { Time = changed.Time with { Scheme = given.Plan.Scheme, Local = new(isLocal, new SourceLine(changed.File)) } };
    }

    int SteadySteps() => plan.Steps is null ? 1 : throw Refusal("a steady case is timed by its one solve. Drop --steps.");

    int ChooseSteps()
    {
        double spare = given.Plan.Lengthens ? double.PositiveInfinity : Math.Round(given.Plan.Duration / given.Plan.Step) - WarmUpSteps;
        if (spare < (plan.Steps ?? 1))
        {
            throw Refusal($"the case ends after about {spare + WarmUpSteps} steps, and the study needs {WarmUpSteps} to warm up and {plan.Steps ?? 1} to time. "
                + "Raise time.end.");
        }
        return plan.Steps ?? (int)Math.Min(spare, Math.Clamp(DefaultWork * plan.Ranks[0] / given.StepWork, FewestDefaultSteps, MostDefaultSteps));
    }

    InputException Refusal(string cause) => new(new SourceLine(cases.Given.File), cause);
}
