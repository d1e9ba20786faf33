using HpcDg.Algebra;
using HpcDg.Cases.Methods;
using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Chooses the time scheme where the case does not, and wires its stepper.</summary>
/// <param name="target">The first time of output.</param>
internal sealed class StepperBuilder(Case settings, Problem problem, MethodWiring method, double target)
{
    /// <summary>An implicit step costs about as much as this many explicit ones, and a run takes at least about as many as follow.</summary>
    const double ImplicitCost = 50, FewestImplicitSteps = 200;

    /// <summary>An implicit scheme that chooses its steps starts with at most this share of the time to the first output.</summary>
    const double FirstShare = 1e-3;

    const Terms ExplicitInImex = Terms.All & ~Terms.Diffusion;

    readonly TimeSettings time = settings.Time;
    readonly IEquations equations = method.Equations;
    readonly int degree = method.Degree;

    /// <summary>Collective. The stepper has begun. A steady one has no scheme.</summary>
    public (Scheme?, Stepper) Build()
    {
        if (time.Step is { } step && (time.End - time.Start) / step.Value > Stepper.MostSteps)
            throw new InputException(step.Where, $"time.dt = {step.Value} would take more than the limit of {Stepper.MostSteps:0e0} steps.");

        Scheme? local = LocalSteps.Choose(settings, equations, () => DefaultScheme() == method.ExplicitScheme);
        Scheme? scheme = local ?? (time.IsSteady ? null : time is { Scheme: Scheme.Theta, Theta: 0 } ? Scheme.Euler : time.Scheme ?? DefaultScheme());
        Stepper stepper = Make(scheme, isLocal: local is not null);
        stepper.Begin(target);
        return (scheme, stepper);
    }

    /// <summary>Collective. The stepper has not begun.</summary>
    public Stepper Make(Scheme? scheme, bool isLocal)
    {
        if (isLocal) return new LocalStepper((DgOperator)equations, scheme!.Value, Control(), time.Start);
        return scheme switch
        {
            null => new SteadyStepper(equations, StageSolver(diffusionAlone: false), Explicit(), IsLinear, time.Start)
            {
                Basin = problem.IsClosedBasin ? new(equations, problem) : null,
            },
            Scheme.BackwardEuler => Implicit(Tableau.Theta(1), Explicit()),
            Scheme.Theta => Implicit(Tableau.Theta(time.Theta), Explicit(time.Theta < 0.5 ? Scheme.Euler : null)),
            Scheme.TrBdf2 => Implicit(Tableau.TrBdf2, Explicit()),
            Scheme.Imex => Implicit(Tableau.Imex, Explicit(Scheme.Ssprk2)),
            Scheme.Sisl => Sisl(),
            _ => new ExplicitStepper(equations, Explicit(scheme), Control(), time.Start),
        };
    }

    bool IsLinear => Coupling.Tiers(problem, diffusionAlone: false).All(tier => tier.Dependence != Dependence.Nonlinear);

    static bool Varies(params IEnumerable<Expr> formulas) => formulas.Any(formula => formula.Variables.Contains(PointFunction.Time));

    /// <summary>Explicit, unless the case has a solver, or diffusion cuts the explicit step by more than solving costs.</summary>
    Scheme DefaultScheme()
    {
        if (method.IsExplicitOnly || settings.Space.NeedsShortSteps) return method.ExplicitScheme;
        if (!problem.Diffuses || method.NeedsExplicit is not null) return settings.Solver is null ? method.ExplicitScheme : Scheme.TrBdf2;
        Rates rest = Measure(ExplicitInImex);
        double whole = Explicit().StableStep(Measure(Terms.All)), split = Explicit(Scheme.Ssprk2).StableStep(rest);
        bool isExplicitBetter = time.Step is { } step
            ? step.Value <= whole
            : ImplicitCost * whole >= Math.Min(split, (time.End - time.Start) / FewestImplicitSteps);
        if (isExplicitBetter && settings.Solver is null) return method.ExplicitScheme;

        // Splitting needs the other terms to be stable, and pays only if they are waves that the solution follows anyway.
        bool splits = time.Step is { } given ? given.Value <= split : time.Cfl is not > 1 && rest.Sources <= rest.Waves;
        return method.MustSplit || (splits && rest.Waves > 0) ? Scheme.Imex : Scheme.TrBdf2;
    }

    /// <summary>The rates of the initial state by some terms, over all ranks.</summary>
    Rates Measure(Terms terms)
    {
        equations.Terms = terms;
        equations.Watch.Reset();
        equations.Measure(time.Start);
        equations.Terms = Terms.All;
        return equations.Watch.Fastest(equations.Space.Ranks);
    }

    RungeKutta Explicit(Scheme? scheme = null) => RungeKutta.Of(scheme ?? method.ExplicitScheme, degree);

    ImplicitStepper Implicit(Tableau tableau, RungeKutta yardstick)
    {
        (StepControl control, Curvature? curvature, bool isSplit) = (Control(), null, tableau.Explicit is not null);
        if (time.Step is null && (time.Cfl is null || Measure(isSplit ? ExplicitInImex : Terms.All) == default))
        {
            curvature = new(
                equations, new(equations, problem), tableau.IsSecondOrder ? Curvature.SecondOrderAngle : Curvature.FirstOrderAngle,
                first: Math.Min(yardstick.StableStep(Measure(Terms.All)), FirstShare * (target - time.Start)));
            // A solution at rest has no curvature to warn of what is coming.
            bool isForced = control.IsForced || (problem.Motion is not WaterMotion && (control.LooksAhead || Varies(problem.Boundaries.SelectMany(
                boundary => boundary.Inflow.Concat(boundary.Diffusion.Select(condition => condition.Given))))));
            control = control with { IsForced = isForced, LooksAhead = control.LooksAhead && (isSplit || !tableau.IsAStable) };
        }
        IStageSolver solver = StageSolver(diffusionAlone: isSplit);
        if (isSplit) equations.Terms = ExplicitInImex;
        return new(equations, solver, tableau, yardstick, control, curvature, time.Start);
    }

    SislStepper Sisl()
    {
        RequireSolvable();
        return new(
            (DgOperator)equations, problem, time.Theta, settings.Solver?.Value ?? new(), problem.Diffuses ? StageSolver(diffusionAlone: true) : null,
            Explicit(Scheme.Ssprk3), Control() with { Cfl = time.Cfl ?? SislStepper.DefaultCfl }, time.Start);
    }

    void RequireSolvable()
    {
        if (method.NeedsExplicit is { } obstacle)
        {
            string cause = time.IsSteady ? "time.steady = true" : time.Scheme is { } named ? $"time.scheme = \"{Setting.WordFor(named)}\"" : "[solver]";
            throw new InputException(new SourceLine(settings.File), $"{cause} cannot go with {obstacle}, which needs an explicit scheme such as \"ssprk3\".");
        }
    }

    IStageSolver StageSolver(bool diffusionAlone)
    {
        RequireSolvable();
        if (settings.Solver is { Value.Method: SolverMethod.Cg } cg && (problem.Motion is WaterMotion || (!diffusionAlone && Measure(Terms.Flow).Waves > 0)))
        {
            throw new InputException(
                cg.Where, "solver.method = \"cg\" needs a symmetric system, which water or implicit advection does not give. Use \"gmres\".");
        }
        return method.StageSolver(diffusionAlone);
    }

    StepControl Control() => new(
        time.Step?.Value,
        time.Cfl ?? StepControl.DefaultCfl,
        IsForced: problem.Motion is not WaterMotion && Varies([.. problem.Sources, .. problem.PointSources.SelectMany(source => source.Loads)]),
        LooksAhead: Varies(problem.Species.Select(species => species.Diffusivity)) || problem.Motion switch
        {
            VelocityMotion velocity => Varies(velocity.U, velocity.V, velocity.W, problem.SourceRate),
            StreamfunctionMotion stream => Varies(stream.Streamfunction, problem.SourceRate),
            WaterMotion water => Varies(water.Viscosity, problem.SourceRate),
            _ => Varies(problem.SourceRate),
        },
        IsGradual: problem.Species.Any(species => problem.SourceRate.Variables.Contains(species.Name)));
}
